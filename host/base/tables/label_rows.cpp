#include "host/base/tables/label_rows.hpp"

#include <algorithm>

#include "host/base/tables/csv_header.hpp"
#include "host/base/tables/extra_column.hpp"
#include "host/base/values/byte_search.hpp"
#include "host/base/workbook/cell_text.hpp"

namespace fxfix {
namespace {

constexpr WordList kUnitsOfAnyColumn = "UNIT UNITS TEXT STRING NUMBER INT INTEGER FLOAT DECIMAL";
constexpr WordList kUnitsOfText =
    "CODE NAME ID SYMBOL PAIR CCY ISO C P B S CALL PUT BUY SELL UTC GMT CT CST CDT ET EST EDT CET "
    "CHICAGO HH MM SS SSS FFF HHMMSS MS US NS";
constexpr WordList kUnitsOfDates = "DATE TIME YYYY YY MM MMM DD YYYYMMDD";
constexpr WordList kUnitsOfCounts = "LOT LOTS CONTRACT CONTRACTS CTS QTY COUNT";
constexpr WordList kUnitsOfPrices =
    "PRICE RATE PIP PIPS POINTS PTS PER CCY USD EUR GBP JPY CHF CAD AUD NZD MXN";
constexpr WordList kLabelsOfTotals = "TOTAL TOTALS SUBTOTAL SUBTOTALS SUM SUMME GESAMT";

bool IsUnitWord(std::string_view word, Column::Type type) {
  if (IsOnList(word, kUnitsOfAnyColumn)) return true;
  if (type == Column::Type::kInteger) return IsOnList(word, kUnitsOfCounts);
  if (type == Column::Type::kNumber) return IsOnList(word, kUnitsOfPrices);
  // A time may have its date in the same cell.
  return IsOnList(word, kUnitsOfDates) ||
         (type == Column::Type::kText && IsOnList(word, kUnitsOfText));
}

}  // namespace

bool IsPlainUnit(std::string_view cell, Column::Type type) {
  const bool has_currency_sign = cell.find('$') != std::string_view::npos || cell == "\u20ac" ||
                                 cell == "\u00a3" || cell == "\u00a5";
  const std::vector<std::string> words = WordsOf(ToUpper(cell));
  if (has_currency_sign && type != Column::Type::kNumber) return false;
  if (words.empty())
    return has_currency_sign || cell.find_first_not_of("-#[]() ") == std::string_view::npos;
  return cell.find('%') == std::string_view::npos &&
         std::ranges::all_of(words, [&](const auto& word) { return IsUnitWord(word, type); });
}

// Each of kLabelsOfTotals has one of these pairs of letters.
std::size_t FindSignOfTotals(std::string_view text) noexcept {
  const auto starts_pair = [](const char* at) {
    const ByteLanes first = LanesAt(at) | ' ';
    const ByteLanes second = LanesAt(at + 1) | ' ';
    return (LanesEqual(first, 't') & LanesEqual(second, 'o')) |
           (LanesEqual(first, 's') & LanesEqual(second, 'u', 'a'));
  };
  return ByteSearch(text, starts_pair).Next();
}

bool IsRowOfTotals(std::span<const std::string> cells) {
  constexpr std::size_t kMaxWords = 3;
  const auto label = std::ranges::find_if(cells, [](const auto& cell) { return !cell.empty(); });
  if (label == cells.end() || FindSignOfTotals(*label) == label->size()) return false;
  const auto is_amount = [](const std::string& cell) {
    return cell.empty() || cell == "-" || IsErrorCell(cell) ||
           TryReadNumber(cell, DecimalMark::kPoint) || TryReadNumber(cell, DecimalMark::kComma);
  };
  return std::all_of(label + 1, cells.end(), is_amount) && HasWordOn(*label, kLabelsOfTotals) &&
         WordsOf(*label).size() <= kMaxWords;
}

}  // namespace fxfix
