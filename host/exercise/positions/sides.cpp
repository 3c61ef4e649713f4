#include "host/exercise/positions/sides.hpp"

#include <algorithm>
#include <cstdlib>

#include "host/base/values/error.hpp"

namespace fxfix {
namespace {

struct SideWords {
  int sign;
  WordList words;
  WordList letters;  // these could be anything, such as a trader's initial
};

constexpr std::array kSideWords{
    SideWords{1,
              "LONG BUY BOUGHT BOT BUYER PURCHASE PURCHASED HOLDER BTO BTC BUYTOOPEN BUYTOCLOSE "
              "BUYTOCOVER BUYOPEN NETLONG KAUF ACHAT COMPRA",
              "L B + LG LNG BY"},
    SideWords{-1,
              "SHORT SELL SOLD SLD SELLER SALE WRITE WRITER WRITTEN STO STC SELLTOOPEN SELLTOCLOSE "
              "SELLSHORT SHORTSELL SHORTSALE SELLOPEN NETSHORT VERKAUF VENTE VENTA",
              "S - SH SHT SS SL"},
};
constexpr WordList kSideHeadings =
    "SIDE DIRECTION DIR SIGN WAY SENSE SENS BS LS BUYSELL LONGSHORT RICHTUNG SEITE";
constexpr WordList kFlagHeadings = "IS FLAG IND INDICATOR YN SALE";
// With any other word, such as in "short allowed", a flag may be about something else.
constexpr WordList kSideFlagHeadings =
    "LONG BUY BOUGHT SHORT SELL SOLD WRITTEN ISLONG ISBUY ISSHORT ISSELL IS FLAG IND INDICATOR YN "
    "Y N SALE POSITION POS SIDE";
constexpr WordList kUnitSigns = "1 +1 -1";
// Amounts that can be 1 and -1 by themselves.
constexpr WordList kAmountHeadings = "DELTA QTY QUANTITY CHANGE PNL NET";

int SignOfWord(std::string_view word) noexcept {
  for (const auto& [sign, words, letters] : kSideWords) {
    if (IsOnList(word, words) || IsOnList(word, letters)) return sign;
  }
  return 0;
}

bool IsHeadedAsSide(const ExtraColumn& column) {
  return column.HeadingIs(kSideHeadings) || column.HeadingIs("SB SL") ||
         (column.HeadingHas(kLongHeadings) && column.HeadingHas(kShortHeadings)) ||
         (column.HeadingHas(kSideHeadings) && !column.IsRemark());
}

// The sign that a flag gives when it is set; zero if the column is no such flag.
int SignOfFlag(const ExtraColumn& column) {
  const bool is_long = column.HeadingHas(kLongHeadings) || column.HeadingIs("ISLONG ISBUY");
  const bool is_short = column.HeadingHas(kShortHeadings) || column.HeadingIs("ISSHORT ISSELL");
  if (is_long == is_short || !column.HoldsFlags() || !column.HeadingHasOnly(kSideFlagHeadings))
    return 0;
  // Without such a word, ones and zeros are counts.
  if (column.HoldsNumbers() && !column.HeadingHas(kFlagHeadings) &&
      !column.HeadingIs("ISLONG ISBUY ISSHORT ISSELL"))
    return 0;
  return is_long ? 1 : -1;
}

enum class SideVerdict : std::uint8_t { kUnrelated, kSide, kUnclear };

// For a column whose heading does not tell.
SideVerdict JudgeByValues(const ExtraColumn& column, bool is_signed) {
  using enum SideVerdict;
  const auto& [longs, shorts] = kSideWords;
  const bool has_word = column.Holds(longs.words) || column.Holds(shorts.words);
  const bool has_long = column.Holds(longs.words) || column.Holds(longs.letters);
  const bool has_short = column.Holds(shorts.words) || column.Holds(shorts.letters);
  const bool has_only_sides = std::ranges::all_of(
      column.Values(), [](const auto& value) { return SignOfWord(value) != 0; });
  if (is_signed) return has_word && has_only_sides && !column.IsRemark() ? kSide : kUnrelated;
  if (column.HoldsOnly(kUnitSigns) && column.Holds("-1") && !column.HeadingHas(kAmountHeadings))
    return kUnclear;
  if (column.HeadingHas(kShortHeadings) && column.HoldsFlags() && !column.HoldsNumbers() &&
      column.Holds(kYesWords) && !column.IsRemark())
    return kUnclear;
  // Accounting formats show nothing as a dash.
  if (!has_short || column.HoldsOnly("-")) return kUnrelated;
  if (column.IsRemark())
    return has_only_sides && has_word && !column.HasBlanks() ? kUnclear : kUnrelated;
  if (has_word) return kSide;
  if (has_only_sides) return has_long ? kSide : kUnclear;
  return kUnrelated;
}

}  // namespace

Sides::Sides(const CsvTable& table, const RowIndexes& rows, std::span<const ExtraColumn> extras,
             bool is_signed)
    : is_signed_(is_signed) {
  for (const ExtraColumn& column : extras) {
    const int sign_if_set = SignOfFlag(column);
    const SideVerdict verdict = sign_if_set != 0 || IsHeadedAsSide(column)
                                    ? SideVerdict::kSide
                                    : JudgeByValues(column, is_signed);
    if (verdict == SideVerdict::kUnclear) {
      const auto first = std::ranges::find_if(rows, [&](std::uint32_t row) {
        const std::string word = AsListWord(column.In(table[row]));
        return word == "-1" || SignOfWord(word) < 0 ||
               (column.HoldsFlags() && IsOnList(word, kYesWords));
      });
      column.Fail(
          table[*first],
          "may mean a short position; call the column side if it does, and remove it if not");
    }
    if (verdict != SideVerdict::kSide) continue;
    const bool has_numbers = column.Holds("-1 +1");
    // Systems number the sides in every way, so such numbers cannot contradict a sign.
    if (is_signed && sign_if_set == 0 && !has_numbers && column.HoldsOnly("0 1 2")) continue;
    const bool marks_only_shorts = std::ranges::all_of(
        column.Values(), [](const auto& value) { return SignOfWord(value) < 0; });
    sources_.push_back({&column, sign_if_set, has_numbers, marks_only_shorts});
  }
}

int Sides::Source::SignIn(const CsvTable::Row& row) const {
  const std::string word = AsListWord(column->In(row));
  if (sign_if_set != 0) {
    if (IsOnList(word, kYesWords)) return sign_if_set;
    if (IsOnList(word, kNoWords) || (word.empty() && !column->Holds(kNoWords))) return -sign_if_set;
  } else if (has_numbers && IsOnList(word, kUnitSigns)) {
    return word == "-1" ? -1 : 1;
  } else if (const int sign = SignOfWord(word); sign != 0) {
    return sign;
  }
  if (!column->In(row).empty())
    column->Fail(row, "is not long or short; write one of those, or buy or sell");
  return 0;
}

std::int64_t Sides::Signed(const CsvTable::Row& row, std::int64_t quantity) const {
  if (sources_.empty() || quantity == 0) return quantity;
  const Source* deciding = nullptr;
  int sign = 0;
  for (const Source& source : sources_) {
    const int stated = source.signs.Of(source.column->In(row), [&] { return source.SignIn(row); });
    if (stated == 0) continue;
    if (deciding != nullptr && stated != sign)
      source.column->Fail(
          row, fmt::format("contradicts {}; remove the column that is not the position's side",
                           deciding->column->Name()));
    deciding = &source;
    sign = stated;
  }
  if (deciding == nullptr) {
    if (is_signed_ || sources_.front().is_blank_long) return quantity;
    sources_.front().column->Fail(
        row, "is blank, and the quantities have no signs; write long or short");
  }
  if (is_signed_ && (quantity < 0) != (sign < 0))
    deciding->column->Fail(
        row, "contradicts the quantity's sign; give every short a minus sign, or none");
  return sign * std::abs(quantity);
}

std::vector<std::string> Sides::Names() const {
  std::vector<std::string> names;
  names.reserve(sources_.size());
  for (const Source& source : sources_) names.push_back(source.column->Name());
  return names;
}

}  // namespace fxfix
