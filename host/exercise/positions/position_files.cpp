// The desk's files other than its positions.
#include "host/exercise/positions/position_files.hpp"

#include <algorithm>
#include <numeric>

#include "host/base/tables/symbol_cell.hpp"
#include "host/base/values/error.hpp"
#include "host/exercise/instruments/instrument_reader.hpp"
#include "host/exercise/positions/row_status.hpp"
#include "host/exercise/positions/sides.hpp"

namespace fxfix {
namespace {

using Need = Column::Need;
using Row = CsvTable::Row;
using Type = Column::Type;

using book_column::kAccount;
using book_column::kExpiry;
using book_column::kProduct;
using book_column::kQuantity;
using book_column::kStrike;
using book_column::kType;
using book_column::kUnderlying;

using book_column::kGroup;
using book_column::kRiskFactor;
using book_column::kTime;

PositionType ReadType(const Row& row) {
  const std::string type = ToUpper(row.Text(kType));
  if (type == "C" || type == "CALL" || type == "CALLS") return PositionType::kCall;
  if (type == "P" || type == "PUT" || type == "PUTS") return PositionType::kPut;
  if (type == "F" || type == "FUT" || type == "FUTURE" || type == "FUTURES")
    return PositionType::kFuture;
  row.Fail(kType, "is not call, put or future");
}

// Without the account and the quantity.
Position& AddOptionRow(const Row& row, Portfolio& portfolio) {
  PositionTerms terms{.product = ReadSymbol(row, kProduct), .type = ReadType(row)};
  if (!terms.IsOption()) row.Fail(kType, "must be call or put here");
  terms.expiry = row.AsDate(kExpiry);
  terms.strike = CheckedStrike(row, row.PositiveNumber(kStrike));
  if (row.Has(kUnderlying)) terms.underlying = ReadSymbol(row, kUnderlying);
  Catalogue& catalogue = *portfolio.catalogue;
  return portfolio.positions.emplace_back(Position{&catalogue.AccountNamed(""),
                                                   &catalogue.Add(terms), 0,
                                                   static_cast<std::uint32_t>(row.Line())});
}

CsvTable ReadTable(const std::string& path, const Spelling& spelling,
                   std::vector<const Column*> columns) {
  columns.insert(columns.end(),
                 {&kProduct, &kExpiry, &kType, &kStrike, &kUnderlying, &kOtherColumns});
  CsvTable table = CsvTable::Read(path, std::move(columns), spelling);
  for (const Column* const column : {&kExpiry, &kType, &kStrike}) {
    if (!table.HasColumn(*column))
      throw Error("{}: the header has no column called {}", path, column->name);
  }
  return table;
}

// The rows that no column marks as cancelled or closed.
RowIndexes OpenRowsOf(const CsvTable& table, PositionsRead& read) {
  RowIndexes rows(table.size());
  std::iota(rows.begin(), rows.end(), 0U);
  SkipClosedRows(table, ExtraColumn::AllOf(table, rows), rows, read);
  return rows;
}

// For a file of which no summary is shown, so that no row may be skipped.
void RefuseClosedRows(const CsvTable& table) {
  PositionsRead ignored;
  const RowIndexes rows = OpenRowsOf(table, ignored);
  for (std::size_t i = 0; i < table.size(); ++i) {
    if (i == rows.size() || rows[i] != i)
      table[i].Fail("this row is marked as closed or cancelled; remove it");
  }
}

// Every notice is taken as a long's, given on one day and timed in Chicago.
void CheckNoticeColumns(const CsvTable& table, const RowIndexes& rows) {
  constexpr WordList kChicago =
      "CT CST CDT CHICAGO CENTRAL AMERICA AMERICACHICAGO US USCENTRAL TIME HH MM SS 24H";
  for (const std::string& word : BracketedWordsOf(table.Heading(kTime))) {
    if (IsOnList(word, kChicago)) continue;
    throw Error("{}: the heading \"{}\" may name another zone; give times in Chicago", table.Path(),
                Printable(table.Heading(kTime)));
  }
  const auto extras = ExtraColumn::AllOf(table, rows);
  const Sides sides(table, rows, extras, false);
  for (const ExtraColumn& column : extras) {
    const bool is_zone = column.HeadingHas("ZONE TIMEZONE TZ");
    const bool is_day =
        column.HoldsDates() && !column.HeadingHas("TRADE OPEN EXPIRY EXPIRATION MATURITY DELIVERY");
    for (const std::uint32_t index : rows) {
      const std::string_view cell = column.In(table[index]);
      if (is_zone && !cell.empty() && !IsOnList(AsListWord(cell), kChicago))
        column.Fail(table[index], "is not Chicago; give times there");
      if (is_day && TryReadDate(cell, DateOrder::kDayFirst) !=
                        TryReadDate(column.In(table[rows.front()]), DateOrder::kDayFirst))
        column.Fail(table[index], "is a second date; keep the notices of one day");
    }
  }
  for (const std::uint32_t index : rows) {
    if (sides.Signed(table[index], 1) < 0)
      table[index].Fail(fmt::format("{} marks a short, and only a long can give notice",
                                    Join(sides.Names(), " or ")));
  }
}

}  // namespace

Notices ReadNotices(const std::string& path, const Spelling& spelling) {
  auto table = ReadTable(path, spelling, {&kAccount, &kQuantity, &kTime});
  table.SkipTotals();
  Notices notices{{path, {}}, {}};
  notices.requests.read.description = table.Describe("CSV of notices");
  const RowIndexes rows = OpenRowsOf(table, notices.requests.read);
  CheckNoticeColumns(table, rows);
  std::int64_t lots = 0;
  for (const std::uint32_t index : rows) {
    const Row row = table[index];
    Position& request = AddOptionRow(row, notices.requests);
    request.account = &notices.requests.catalogue->AccountNamed(row.Text(kAccount));
    request.quantity = static_cast<std::int32_t>(row.Integer(kQuantity, 1, Notices::kMaxLots));
    lots += request.quantity;
    if (lots > Notices::kMaxLots)
      row.Fail(fmt::format("over the limit of {} lots a day", Grouped(Notices::kMaxLots)));
    // Spreadsheets drop the zero of 09:30.
    const std::string_view text = row.Text(kTime);
    const auto time = TryParseTimeOfDay(std::string(text.find(':') == 1 ? "0" : "").append(text));
    if (!time) row.Fail(kTime, "is not a time in Chicago, such as 18:45");
    notices.times.push_back(*time);
  }
  return notices;
}

RiskFactors ReadRiskFactors(const std::string& path, const Spelling& spelling) {
  auto table = ReadTable(path, spelling, {&kRiskFactor});
  table.SkipTotals();
  if (table.Heading(kRiskFactor).find('%') != std::string_view::npos)
    throw Error("{}: the heading \"{}\" is in per cent; give factors from 0 to 1", path,
                Printable(table.Heading(kRiskFactor)));
  RefuseClosedRows(table);
  RiskFactors risk{{path, {}}, {}};
  risk.series.read.description = table.Describe("CSV of risk factors");
  for (std::size_t i = 0; i < table.size(); ++i) {
    const Position& option = AddOptionRow(table[i], risk.series);
    Decimal factor = table[i].Number(kRiskFactor);
    if (option.terms->type == PositionType::kPut)
      factor = std::max(factor, -factor);  // a delta has a sign
    if (factor < Decimal() || factor > Decimal(1, 0))
      table[i].Fail(kRiskFactor, "is not between 0 and 1");
    risk.factors.push_back(factor);
  }
  return risk;
}

AccountGroups ReadAccountGroups(const std::string& path) {
  const auto table = CsvTable::Read(path, {&kAccount, &kGroup, &kOtherColumns});
  RefuseClosedRows(table);
  AccountGroups groups;
  for (std::size_t i = 0; i < table.size(); ++i)
    groups.emplace(table[i].Text(kAccount), table[i].Text(kGroup));
  return groups;
}

}  // namespace fxfix
