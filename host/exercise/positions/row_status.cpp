#include "host/exercise/positions/row_status.hpp"

#include <algorithm>

namespace fxfix {
namespace {

constexpr WordList kClosedStatuses =
    "CLOSED CLOSEDOUT CANCELLED CANCELED CANCEL CXL CXLD VOID VOIDED DELETED REJECTED BUSTED "
    "INACTIVE LIQUIDATED WITHDRAWN";
constexpr WordList kOpenStatuses =
    "OPEN OPENED ACTIVE LIVE HELD CURRENT VALID OK NEW FILLED EXECUTED DONE BOOKED CONFIRMED "
    "MATCHED CLEARED VERIFIED APPROVED ACCEPTED SUBMITTED EXPIRING ITM OTM ATM DEEPITM DEEPOTM "
    "INTHEMONEY OUTOFTHEMONEY ATTHEMONEY";
constexpr WordList kDoubtfulStatuses =
    "EXPIRED EXERCISED ASSIGNED ABANDONED PENDING WORKING REVERSED REVERSAL REPLACED SUPERSEDED "
    "TRANSFERRED SIMULATED WHATIF DNE DONOTEXERCISE ABANDON";
// With only these words a heading is about the row, unlike "margin status".
constexpr WordList kRowStatusHeadings =
    "STATUS STATE POSITION POS TRADE DEAL ROW RECORD LOT ORDER NOTICE MEMBERSHIP CODE";
// A status under these is that of something else than the row.
constexpr WordList kOtherStatusHeadings =
    "MARKET EXCHANGE SESSION MARGIN RECON EXPECTED ACCOUNT ACCT";
constexpr WordList kClosingDateHeadings =
    "CLOSE CLOSED CLOSING CLOSEOUT CANCEL CANCELLED CANCELED CANCELLATION DELETED VOIDED "
    "LIQUIDATED LIQUIDATION TERMINATED TERMINATION UNWIND UNWOUND";

bool IsRowStatus(const ExtraColumn& column) {
  return column.HeadingHas("STATUS STATE") && column.HeadingHasOnly(kRowStatusHeadings);
}

// One date on every row is that of the close of business.
void RefuseClosingDates(const CsvTable& table, const ExtraColumn& column, const RowIndexes& rows) {
  if (!column.HeadingHas(kClosingDateHeadings) ||
      column.HeadingHas("PRICE MARK PX MARKET LAST PRIOR PREV PREVIOUS") || !column.HoldsDates() ||
      !(column.HasBlanks() || column.Varies()))
    return;
  // Databases write "not yet" as a day far off.
  const auto is_real = [&](std::uint32_t index, DateOrder order) {
    const auto date = TryReadDate(column.In(table[index]), order);
    const int year = date ? static_cast<int>(std::chrono::year_month_day(*date).year()) : 0;
    return year > 1970 && year < 2099;
  };
  CellMeanings<bool> are_real;
  for (const std::uint32_t index : rows) {
    if (are_real.Of(column.NumberedIn(table[index]), [&] {
          return is_real(index, DateOrder::kDayFirst) || is_real(index, DateOrder::kMonthFirst);
        }))
      column.Fail(
          table[index],
          "may mean that the position was closed; remove the row if so, and else the column");
  }
}

// The flag's values that mark a row as closed; empty if the column is no such flag.
WordList ClosingValuesOf(const ExtraColumn& column) {
  if (!column.HoldsFlags()) return {};
  if (column.HeadingHasOnly("IS FLAG ACTIVE LIVE VALID INCLUDE INCLUDED") &&
      !column.HeadingHasOnly("IS FLAG"))
    return kNoWords;
  if (column.HeadingIs("ISOPEN ISCURRENT ISLATEST") ||
      (column.HeadingIs("OPEN") && !column.HoldsNumbers()))
    return kNoWords;
  const bool is_closing =
      column.HeadingHasOnly(
          "IS FLAG CLOSED CANCELLED CANCELED VOID VOIDED DELETED INACTIVE EXCLUDE EXCLUDED") &&
      !column.HeadingHasOnly("IS FLAG");
  return is_closing ? kYesWords : WordList{};
}

}  // namespace

void SkipClosedRows(const CsvTable& table, std::span<const ExtraColumn> extras, RowIndexes& rows,
                    PositionsRead& read) {
  for (const ExtraColumn& column : extras) {
    const WordList closing = ClosingValuesOf(column);
    const bool is_status = IsRowStatus(column);
    const bool has_warning = !column.IsRemark() && !column.HeadingHas(kOtherStatusHeadings) &&
                             (column.Holds(kClosedStatuses) || column.Holds(kDoubtfulStatuses));
    if (closing.empty() && !is_status && !has_warning) continue;
    const auto is_closed = [&](std::uint32_t index) {
      const std::string word = AsListWord(column.In(table[index]));
      if (IsOnList(word, closing) || (is_status && IsOnList(word, kClosedStatuses))) return true;
      const bool is_unknown =
          is_status && column.Varies() && !word.empty() && !IsOnList(word, kOpenStatuses);
      if (is_unknown || IsOnList(word, kDoubtfulStatuses) || IsOnList(word, kClosedStatuses))
        column.Fail(table[index],
                    "may mean that the row does not count; remove the row, or write open or closed "
                    "in a column called status");
      return false;
    };
    CellMeanings<bool> closed;
    std::erase_if(rows, [&](std::uint32_t index) {
      const bool is_skipped =
          closed.Of(column.NumberedIn(table[index]), [&] { return is_closed(index); });
      if (is_skipped) read.Skip(SkippedRow::kClosed);
      return is_skipped;
    });
  }
  for (const ExtraColumn& column : extras) RefuseClosingDates(table, column, rows);
}

}  // namespace fxfix
