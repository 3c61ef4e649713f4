#include "host/base/tables/extra_column.hpp"

#include <algorithm>
#include <unordered_set>

#include "host/base/tables/csv_header.hpp"
#include "host/base/values/error.hpp"

namespace fxfix {
namespace {

constexpr WordList kRemarkHeadings =
    "COMMENT COMMENTS NOTE NOTES REMARK REMARKS MEMO DESCRIPTION DESC TEXT NAME TRADER DEALER USER "
    "OWNER MANAGER INITIALS DESK BOOK PORTFOLIO FUND STRATEGY BROKER COUNTERPARTY CLIENT SOURCE "
    "TAG LABEL VIEW RATING";
constexpr WordList kPartyHeadings =
    "TRADER DEALER USER OWNER MANAGER INITIALS DESK FUND BROKER COUNTERPARTY CLIENT";
constexpr WordList kMomentHeadings = "DATE TIME TIMESTAMP DATETIME TS EPOCH UPDATED CREATED";

}  // namespace

bool IsOnList(std::string_view word, WordList list) noexcept {
  while (!list.empty()) {
    if (TakeUntil(list, ' ') == word) return true;
  }
  return false;
}

bool HasWordOn(std::span<const std::string> words, WordList list) noexcept {
  return std::ranges::any_of(words, [&](const auto& word) { return IsOnList(word, list); });
}

bool HasWordOn(std::string_view text, WordList list) { return HasWordOn(WordsOf(text), list); }

std::string AsListWord(std::string_view cell) {
  std::string word = ToUpper(cell);
  std::erase_if(word, [](char c) {
    return (c < 'A' || c > 'Z') && !IsDigit(c) && static_cast<unsigned char>(c) < 0x80;
  });
  if (word.starts_with("\u2212")) word.replace(0, std::string_view("\u2212").size(), "-");
  if (cell.starts_with('-') || cell.starts_with('+')) word.insert(0, 1, cell.front());
  return word;
}

std::vector<std::string> BracketedWordsOf(std::string_view heading) {
  const std::string_view rest =
      heading.substr(std::min(heading.find_first_of("([", 1), heading.size()));
  std::vector<std::string> words = WordsOf(ToUpper(rest));
  if (heading.find('%') != std::string_view::npos) words.emplace_back("%");
  return words;
}

std::optional<DateOrder> DateOrderOf(std::string_view cell) {
  const bool fits_day_first = TryReadDate(cell, DateOrder::kDayFirst).has_value();
  if (fits_day_first == TryReadDate(cell, DateOrder::kMonthFirst).has_value()) return std::nullopt;
  return fits_day_first ? DateOrder::kDayFirst : DateOrder::kMonthFirst;
}

ExtraColumn::ExtraColumn(const CsvTable& table, std::size_t index,
                         std::span<const std::uint32_t> rows)
    : index_(index), heading_(table.Others()[index]), words_(WordsOf(heading_)) {
  // A column of more values than this holds names or amounts, and the first ones show which.
  constexpr std::size_t kMaxValues = 256;
  std::unordered_set<std::string_view> seen;
  const auto add = [&](std::string_view cell) {
    has_blanks_ |= cell.empty();
    if (cell.empty() || (!cells_.empty() && cell == cells_.back()) || !seen.insert(cell).second)
      return;
    cells_.push_back(cell);
    if (!order_) order_ = DateOrderOf(cell);
    std::string word = AsListWord(cell);
    if (std::ranges::find(values_, word) == values_.end()) values_.push_back(std::move(word));
  };
  CheckedCells added;
  const std::size_t numbers = table.NumbersOfOther(index);
  for (std::size_t i = 0; i < rows.size() && cells_.size() < kMaxValues; ++i) {
    const NumberedCell cell = NumberedIn(table[rows[i]]);
    added.Once(cell, [&] { add(cell.text); });
    if (cells_.size() + (has_blanks_ ? 1U : 0U) == numbers) break;
  }
}

std::vector<ExtraColumn> ExtraColumn::AllOf(const CsvTable& table,
                                            std::span<const std::uint32_t> rows) {
  std::vector<ExtraColumn> columns;
  for (std::size_t i = 0; i < table.Others().size(); ++i) {
    if (columns.emplace_back(table, i, rows).cells_.empty()) columns.pop_back();
  }
  return columns;
}

std::string ExtraColumn::Name() const {
  return heading_.empty() ? "the unnamed column" : Printable(heading_);
}

bool ExtraColumn::HeadingHas(WordList list) const noexcept { return HasWordOn(words_, list); }

bool ExtraColumn::HeadingHasOnly(WordList list) const noexcept {
  return !words_.empty() &&
         std::ranges::all_of(words_, [&](const auto& word) { return IsOnList(word, list); });
}

bool ExtraColumn::HeadingIs(WordList list) const { return IsOnList(Join(words_, ""), list); }

bool ExtraColumn::IsRemark() const noexcept { return HeadingHas(kRemarkHeadings); }

bool ExtraColumn::NamesParty() const noexcept { return HeadingHas(kPartyHeadings); }

bool ExtraColumn::Holds(WordList list) const noexcept { return HasWordOn(values_, list); }

bool ExtraColumn::HoldsOnly(WordList list) const noexcept {
  return std::ranges::all_of(values_, [&](const auto& value) { return IsOnList(value, list); });
}

bool ExtraColumn::HoldsFlags() const noexcept {
  return std::ranges::all_of(values_, [](const auto& value) {
    return IsOnList(value, kYesWords) || IsOnList(value, kNoWords);
  });
}

bool ExtraColumn::HoldsNumbers() const {
  return std::ranges::all_of(cells_, [](std::string_view cell) {
    return cell == "-" || TryReadNumber(cell, DecimalMark::kPoint) ||
           TryReadNumber(cell, DecimalMark::kComma);
  });
}

// Most will do, so that one "n/a" cannot hide a column of dates.
bool ExtraColumn::HoldsDates() const {
  return 2 * std::ranges::count_if(cells_,
                                   [](std::string_view cell) {
                                     return TryReadDate(cell, DateOrder::kDayFirst) ||
                                            TryReadDate(cell, DateOrder::kMonthFirst);
                                   }) >=
         std::ssize(cells_);
}

bool ExtraColumn::HoldsMoments() const {
  const auto is_time = [](std::string_view cell) {
    return IsDigit(cell.front()) && cell.find(':') <= 2;
  };
  return HeadingHas(kMomentHeadings) || HoldsDates() || std::ranges::all_of(cells_, is_time);
}

bool ExtraColumn::Equals(const CsvTable::Row& row, const Decimal& number) const {
  return TryReadNumber(In(row), DecimalMark::kPoint) == number ||
         TryReadNumber(In(row), DecimalMark::kComma) == number;
}

Date ExtraColumn::DateIn(const CsvTable::Row& row, std::optional<DateOrder> order) const {
  if (const auto serial = TryReadDateSerial(In(row))) return *serial;
  if (!order) order = order_;
  const auto date = TryReadDate(In(row), order.value_or(DateOrder::kDayFirst));
  const auto other = TryReadDate(In(row), order.value_or(DateOrder::kMonthFirst));
  if (!date || !other) Fail(row, "is not a date, such as 2026-03-06");
  if (date != other) {
    Fail(row, fmt::format("can be {} or {}; say which with --date-order dmy or mdy",
                          FormatDate(*date), FormatDate(*other)));
  }
  return *date;
}

void ExtraColumn::Fail(const CsvTable::Row& row, std::string_view cause) const {
  constexpr std::size_t kMaxQuoted = 60;
  row.Fail(fmt::format("{} \"{}\" {}", Name(), Printable(In(row).substr(0, kMaxQuoted)), cause));
}

}  // namespace fxfix
