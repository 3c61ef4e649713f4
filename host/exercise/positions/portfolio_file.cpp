// Reads a file of positions, from its text to its checked rows.
#include "host/base/os/clocks.hpp"
#include "host/base/tables/text_file.hpp"
#include "host/exercise/exercise.hpp"
#include "host/exercise/instruments/instrument_reader.hpp"
#include "host/exercise/instruments/other_instruments.hpp"
#include "host/exercise/positions/hidden_copies.hpp"
#include "host/exercise/positions/position_files.hpp"
#include "host/exercise/positions/quantities.hpp"
#include "host/exercise/positions/repeated_rows.hpp"
#include "host/exercise/positions/report_dates.hpp"
#include "host/exercise/positions/row_status.hpp"
#include "host/exercise/positions/second_copies.hpp"
#include "host/exercise/positions/subtotals.hpp"
#include "host/exercise/statements/statement.hpp"

namespace fxfix {
namespace {

PositionTable ReadStatement(const std::string& path, const Spelling& spelling,
                            const DescriptionContext& context, PositionsRead& read) {
  const LongText text(Input(path, SheetWithText(LooksLikePositions)), CsvTable::kMaxBytes);
  if (IsXmlText(text.Start())) return ReadXmlStatement(text.Whole(), path, spelling, read);
  const auto names_position = [&](std::string_view cell) {
    return NamesFxPosition(ParseDescription(cell, context));
  };
  return ReadCsvStatement(text, path, spelling, names_position, read);
}

// Without their quantities.
void AddPositions(const CsvTable& table, const RowIndexes& rows, InstrumentReader& instruments,
                  Portfolio& portfolio) {
  CellMeanings<const Account*> accounts;
  portfolio.positions.reserve(rows.size());
  for (const std::uint32_t index : rows) {
    const CsvTable::Row row = table[index];
    const Account* const account = accounts.Of(row.Numbered(book_column::kAccount), [&] {
      return &portfolio.catalogue->AccountNamed(row.Text(book_column::kAccount));
    });
    portfolio.positions.push_back({.account = account,
                                   .terms = &instruments.Read(row, portfolio.read),
                                   .line = static_cast<std::uint32_t>(row.Line())});
  }
}

void SumUpPositions(const InstrumentColumns& columns, Portfolio& portfolio) {
  constexpr auto kCauses =
      NameList("earlier reports", "lots under a summary", "totals", "closed or cancelled",
               "repeated headers", "other instruments", "other sections");
  static_assert(kCauses.size() == kSkippedRowKinds);
  PositionsRead& read = portfolio.read;
  for (const Position& position : portfolio.positions)
    (position.quantity < 0 ? read.short_contracts : read.long_contracts) +=
        std::abs(position.quantity);
  for (std::size_t i = 0; i < kCauses.size(); ++i)
    read.description.Skip(kCauses[i], read.skipped[i]);
  columns.Describe(read.description.columns);
  for (ColumnUse& use : read.description.columns) {
    if (use.meaning.empty() && std::ranges::count(read.side_columns, use.heading) != 0)
      use.meaning = "side";
  }
}

}  // namespace

Portfolio ReadPositions(const std::string& path, const Spelling& spelling, const Calendar& calendar,
                        std::optional<Date> day) {
  if (!day) day = calendar.Rules().chicago.DateOf(ReadClocks().wall);
  const ProductNames names(calendar.Rules());
  const DescriptionContext context{names, MonthOf(*day).year(), spelling.date_order};
  Portfolio portfolio{path, {}};
  PositionsRead& read = portfolio.read;
  const auto [table, headers] = ReadStatement(path, spelling, context, read);
  InstrumentReader instruments(table, calendar, context, *portfolio.catalogue);

  RowIndexes rows = RowsWithSeries(table, read);
  SkipUnlabelledTotals(table, rows, read);
  auto extras = ExtraColumn::AllOf(table, rows);
  // Before the other instruments go, because the latest report may hold nothing else.
  const std::size_t described = rows.size();
  KeepLatestReport(table, extras, spelling, instruments, rows, read);
  instruments.SkipOtherRows(rows, read);
  if (rows.size() != described) extras = ExtraColumn::AllOf(table, rows);
  const std::size_t ours = rows.size();
  SkipClosedRows(table, extras, rows, read);
  if (rows.size() != ours) extras = ExtraColumn::AllOf(table, rows);

  AddPositions(table, rows, instruments, portfolio);
  ReadQuantities(table, rows, extras, portfolio);
  SkipRestatedRows(table, extras, rows, portfolio);
  RefuseSecondCopies(table, extras, rows, headers, portfolio);
  RefuseHiddenCopies(table, extras, rows, portfolio);
  SumUpPositions(instruments.Columns(), portfolio);
  return portfolio;
}

bool LooksLikePositions(std::string_view text) {
  constexpr std::size_t kMaxSample = 1 << 20;
  return HasXmlPositions(text) || HasCsvPositions(text.substr(0, kMaxSample));
}

void CheckPortfolio(const Portfolio& portfolio, const Calendar& calendar) {
  Resolver resolver(calendar);
  for (const Position* const first : portfolio.FirstOfEachTerms()) {
    const Position& position = *first;
    const Future& future = position.IsOption()
                               ? *resolver.ExpiryWithUnderlying(portfolio, position).product->future
                               : resolver.FutureOf(portfolio, position);
    if (position.terms->strike && future.near)
      CheckScale(portfolio, position, Symbol(future.root), *future.near);
  }
}

Portfolio ReadCheckedPortfolio(const std::string& path, const Spelling& spelling,
                               const Calendar& calendar) {
  Portfolio portfolio = ReadPositions(path, spelling, calendar);
  CheckPortfolio(portfolio, calendar);
  return portfolio;
}

}  // namespace fxfix
