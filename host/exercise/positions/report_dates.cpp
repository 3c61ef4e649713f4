#include "host/exercise/positions/report_dates.hpp"

#include <algorithm>
#include <array>
#include <map>

#include "host/base/values/error.hpp"

namespace fxfix {
namespace {

// The dates of a lot or of its option, which differ within one report.
constexpr WordList kLotDateHeadings =
    "TRADE TRADED TRADEDATE DEAL OPEN OPENED OPENING OPENDATE ENTRY ENTERED ACQUIRED ACQUISITION "
    "PURCHASE PURCHASED "
    "EXECUTION EXECUTED EXEC FILL TRANSACTION ORDER BOOKED BOOKING CREATED HOLDING LOT PREMIUM "
    "SETTLE SETTLEMENT DELIVERY "
    "EXPIRY EXPIRATION EXP MATURITY LAST NOTICE";
constexpr WordList kReportDateHeadings =
    "REPORT REPORTING REPORTDATE RPT AS ASOF ASOFDATE BUSINESS BUSINESSDATE BUS BIZ STATEMENT STMT "
    "SNAPSHOT COB EOD VALUATION RUN EXTRACT FILE";
// A price may be older than the report that shows it.
constexpr WordList kPriceDateHeadings = "PRICE PRICES PRICING MARK MARKS PX QUOTE";
// These may be a lot's or a report's.
constexpr WordList kBareDateHeadings = "DATE DAY DT DATUM";
constexpr WordList kPositionDateHeadings = "POSITIONDATE POSITIONSDATE POSDATE";
constexpr WordList kCopyHeadings = "SNAPSHOT VERSION REVISION RUN BATCH CYCLE REPORT ASOF";
constexpr WordList kCopyValues =
    "SOD EOD ITD FIN STARTOFDAY ENDOFDAY INTRADAY PRIOR PREVIOUS YESTERDAY PRELIMINARY";

bool IsReportDate(const ExtraColumn& column) {
  return column.HeadingHas(kReportDateHeadings) && !column.HeadingHas(kLotDateHeadings) &&
         !column.HeadingHas(kPriceDateHeadings) &&
         (column.HoldsDates() || column.HeadingHas("DATE ASOF") || column.HeadingIs("ASOF"));
}

// The expiries are spelled like the other dates, and often settle the order.
std::optional<DateOrder> OrderOfExpiries(const CsvTable& table, const RowIndexes& rows) {
  CheckedCells tried;
  for (const std::uint32_t index : rows) {
    std::optional<DateOrder> order;
    tried.Once(table[index].Numbered(book_column::kExpiry),
               [&] { order = DateOrderOf(table[index].TextOrBlank(book_column::kExpiry)); });
    if (order) return order;
  }
  return std::nullopt;
}

std::vector<Date> DatesIn(const CsvTable& table, const ExtraColumn& column,
                          const Spelling& spelling, const RowIndexes& rows) {
  const auto order = spelling.date_order ? spelling.date_order : OrderOfExpiries(table, rows);
  std::vector<Date> dates;
  dates.reserve(rows.size());
  CellMeanings<Date> known;
  for (const std::uint32_t index : rows) {
    const CsvTable::Row row = table[index];
    dates.push_back(known.Of(column.NumberedIn(row), [&] { return column.DateIn(row, order); }));
  }
  return dates;
}

// Whether an account's series, as the file spells it, stands under two dates.
template <typename DateOf>
bool HasSeriesUnderTwoDates(const CsvTable& table, const RowIndexes& rows, DateOf date_of) {
  const auto key_of = [&](std::size_t i) {
    const CsvTable::Row row = table[rows[i]];
    const auto text = [&](const Column& column) { return row.TextOrBlank(column); };
    const std::string_view type = text(book_column::kType);
    const bool is_future = type.starts_with('F') || type.starts_with('f');
    return std::array{text(book_column::kAccount), text(book_column::kProduct),
                      text(book_column::kExpiry), type,
                      is_future ? "" : text(book_column::kStrike)};
  };
  HashIndex firsts;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    const auto key = key_of(i);
    std::uint64_t hash = 0;
    for (const std::string_view cell : key) hash = MixHash(hash, HashOfText(cell));
    const std::size_t first =
        firsts.FindOrAdd(hash, i, [&](std::size_t other) { return key_of(other) == key; });
    if (first != i && date_of(first) != date_of(i)) return true;
  }
  return false;
}

// An account that the latest report lacks may be flat, or its report may be missing.
void RequireEveryAccount(const CsvTable& table, const ExtraColumn& column, const RowIndexes& rows,
                         const std::vector<Date>& dates, Date latest) {
  std::map<std::string_view, std::size_t> last_rows;
  CellMeanings<std::size_t*> places;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    const CsvTable::Row row = table[rows[i]];
    std::size_t& last = *places.Of(row.Numbered(book_column::kAccount), [&] {
      return &last_rows.try_emplace(row.Text(book_column::kAccount), i).first->second;
    });
    if (dates[i] > dates[last]) last = i;
  }
  for (const auto& [account, last] : last_rows) {
    if (dates[last] == latest) continue;
    column.Fail(table[rows[last]], fmt::format("is the last report of {}, but others go on to {}; "
                                               "keep the rows that hold now, and remove the column",
                                               Printable(account), FormatDate(latest)));
  }
}

void KeepLatest(const CsvTable& table, const ExtraColumn& column, const std::vector<Date>& dates,
                InstrumentReader& instruments, RowIndexes& rows, PositionsRead& read) {
  const Date latest = std::ranges::max(dates);
  read.report_date = latest;
  if (std::ranges::min(dates) == latest) return;
  RequireEveryAccount(table, column, rows, dates, latest);
  if (!HasSeriesUnderTwoDates(table, rows, [&](std::size_t i) { return dates[i]; })) {
    const auto earliest = static_cast<std::size_t>(std::ranges::min_element(dates) - dates.begin());
    column.Fail(table[rows[earliest]],
                "may be an earlier report, but no position stands under two dates; keep the rows "
                "that hold now, and remove the column");
  }
  RowIndexes kept;
  std::set<Date> kept_expiries;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    const CsvTable::Row row = table[rows[i]];
    const bool is_kept = dates[i] == latest;
    is_kept ? kept.push_back(rows[i]) : read.Skip(SkippedRow::kEarlierReport);
    const auto expiry = instruments.TryReadExpiry(row);
    if (expiry && *expiry <= latest) (is_kept ? kept_expiries : read.lost_expiries).insert(*expiry);
  }
  for (const Date expiry : kept_expiries) read.lost_expiries.erase(expiry);
  rows = std::move(kept);
}

}  // namespace

void KeepLatestReport(const CsvTable& table, std::span<const ExtraColumn> extras,
                      const Spelling& spelling, InstrumentReader& instruments, RowIndexes& rows,
                      PositionsRead& read) {
  for (const ExtraColumn& column : extras) {
    if (!IsReportDate(column)) continue;
    if (column.Varies()) {
      KeepLatest(table, column, DatesIn(table, column, spelling, rows), instruments, rows, read);
      continue;
    }
    // One date decides nothing, so it is no error if its order is unknown.
    const std::string_view cell = column.In(table[rows.front()]);
    const auto date = TryReadDate(cell, DateOrder::kDayFirst);
    if (!read.report_date && date == TryReadDate(cell, DateOrder::kMonthFirst))
      read.report_date = date;
  }
  if (read.report_date) return;
  for (const ExtraColumn& column : extras) {
    if (!column.Varies()) continue;
    const auto cell_of = [&](std::size_t i) { return column.In(table[rows[i]]); };
    if (!column.HeadingIs(kPositionDateHeadings) &&
        !(column.HeadingIs(kBareDateHeadings) && HasSeriesUnderTwoDates(table, rows, cell_of)))
      continue;
    const auto other = std::ranges::find_if(rows, [&](std::uint32_t row) {
      return column.In(table[row]) != column.In(table[rows.front()]);
    });
    if (other == rows.end()) continue;
    column.Fail(table[*other],
                "is a second date; call the column report_date to read only the latest, or "
                "opened to add them all");
  }
}

bool MayTellReportsApart(const ExtraColumn& column) {
  if (!column.Varies()) return false;
  if (column.Holds(kCopyValues) || column.HeadingHas(kCopyHeadings)) return true;
  if (column.HeadingIs("CURRENT LATEST") && column.HoldsFlags()) return true;
  if (column.HeadingHas(kLotDateHeadings) || column.HeadingHas(kUpdateHeadings)) return false;
  return column.HeadingHas("DATE") || column.HoldsDates();
}

}  // namespace fxfix
