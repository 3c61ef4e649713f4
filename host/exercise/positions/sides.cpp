#include "host/exercise/positions/sides.hpp"

#include <algorithm>
#include <cstdlib>

#include "host/base/tables/csv_header.hpp"
#include "host/base/values/error.hpp"

namespace fxfix {
namespace {

struct SideWords {
  int sign;
  WordList words;
  WordList letters;  // these could be anything, such as a trader's initial
  WordList codes;    // these are read only under the heading of a side
};

constexpr std::array kSideWords{
    SideWords{1,
              "LONG BUY BOUGHT BOT BUYER PURCHASE PURCHASED HOLDER BTO BTC BUYTOOPEN BUYTOCLOSE "
              "BUYTOCOVER BUYOPEN NETLONG KAUF ACHAT COMPRA",
              "L B + LG LNG BY", "K OB CB BO BC"},
    SideWords{-1,
              "SHORT SELL SOLD SLD SELLER SALE WRITE WRITER WRITTEN STO STC SELLTOOPEN SELLTOCLOSE "
              "SELLSHORT SHORTSELL SHORTSALE SELLOPEN NETSHORT SHRT VERKAUF VENTE VENTA",
              "S - SH SHT SS SL", "V OS CS SO SC"},
};
constexpr WordList kSideHeadings =
    "SIDE DIRECTION DIR SIGN WAY SENSE SENS BS LS BUYSELL LONGSHORT RICHTUNG SEITE";
// A long or a short under these may be that of a tax rule, a hedge or one trade.
constexpr WordList kOtherSubjectHeadings =
    "TERM HOLDING PERIOD TAX HEDGE DELTA EXPOSURE LAST CLOSE";
// These leave a side what it is, as in "Sold to open" and "Short put".
constexpr WordList kSideFillers =
    "TO OPEN OPENING CLOSE CLOSING COVER YOU WE CALL CALLS PUT PUTS OPTION OPTIONS FUTURE FUTURES "
    "POSITION TRADE TRANSACTION NET";
// With these, long and short are lengths.
constexpr WordList kLengthWords = "TERM DATED DATE END MATURITY TENOR";
constexpr WordList kDescribingHeadings = "DESCRIPTION DESC STRATEGY";

// Pairs that some systems use for the sides, though not all the same way round.
struct DoubtfulSidePair {
  WordList headings;
  WordList longs;
  WordList shorts;
};

constexpr std::array kDoubtfulSidePairs{
    DoubtfulSidePair{"DRCR CRDR DC DEBITCREDIT CREDITDEBIT", "DR DB D DEBIT", "CR C CREDIT"},
    DoubtfulSidePair{"AV CV", "K A C", "V"},
    DoubtfulSidePair{"", "OB CB BO BC", "OS CS SO SC"},
    DoubtfulSidePair{"PAYREC PAYRECEIVE", "PAY PAYER PAID", "REC RCV RECEIVE RECEIVER RECEIVED"},
    DoubtfulSidePair{"ASSETLIABILITY", "ASSET", "LIABILITY"},
};
constexpr WordList kFlagHeadings = "IS FLAG IND INDICATOR YN SALE";
// With any other word, such as in "short allowed", a flag may be about something else.
constexpr WordList kSideFlagHeadings =
    "LONG BUY BOUGHT SHORT SELL SOLD WRITTEN ISLONG ISBUY ISSHORT ISSELL IS FLAG IND INDICATOR YN "
    "Y N SALE POSITION POS SIDE";
constexpr WordList kUnitSigns = "1 +1 -1";
// Amounts that can be 1 and -1 by themselves.
constexpr WordList kAmountHeadings = "DELTA QTY QUANTITY CHANGE PNL NET";

// An option's value is negative only if it is short.
constexpr WordList kValueHeadings = "MARKETVALUE MKTVAL MKTVALUE POSITIONVALUE";
constexpr WordList kCodedSideHeadings = "POSTYPE POSITIONTYPE POSIND POSITIONCODE";

int SignOfWord(std::string_view word) noexcept {
  for (const auto& [sign, words, letters, codes] : kSideWords) {
    if (IsOnList(word, words) || IsOnList(word, letters)) return sign;
  }
  return 0;
}

// What the words of a cell say of the side.
struct SidePhrase {
  bool has_long = false;
  bool has_short = false;
  bool has_other = false;

  explicit SidePhrase(std::string_view cell) {
    if (HasWordOn(cell, kLengthWords)) return;
    for (const std::string& word : WordsOf(cell)) {
      const bool is_long = IsOnList(word, kSideWords.front().words);
      const bool is_short = IsOnList(word, kSideWords.back().words);
      has_long |= is_long;
      has_short |= is_short;
      has_other |= !is_long && !is_short && !IsOnList(word, kSideFillers);
    }
  }
};

// Zero unless the cell gives a side and nothing else.
int SignOfCell(std::string_view cell) {
  if (const int sign = SignOfWord(AsListWord(cell)); sign != 0) return sign;
  const SidePhrase phrase(cell);
  if (phrase.has_other || phrase.has_long == phrase.has_short) return 0;
  return phrase.has_long ? 1 : -1;
}

bool IsHeadedAsSide(const ExtraColumn& column) {
  return column.HeadingIs(kSideHeadings) || column.HeadingIs("SB SL KV") ||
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

// A hint is unclear unless another column is headed as the side.
enum class SideVerdict : std::uint8_t { kUnrelated, kSide, kUnclear, kHint };

// For unsigned quantities, and a column in which no whole cell is a known short.
SideVerdict JudgeByPhrases(const ExtraColumn& column) {
  using enum SideVerdict;
  const auto cells = column.Cells();
  const bool mentions_short =
      std::ranges::any_of(cells, [](auto cell) { return SidePhrase(cell).has_short; });
  const bool has_only_sides =
      std::ranges::all_of(cells, [](auto cell) { return SignOfCell(cell) != 0; });
  if (column.IsRemark()) {
    const auto names_one_side = [](auto cell) {
      const SidePhrase phrase(cell);
      return phrase.has_long != phrase.has_short;
    };
    const bool describes =
        column.HeadingHas(kDescribingHeadings) && std::ranges::all_of(cells, names_one_side);
    return mentions_short && !column.HasBlanks() && (has_only_sides || describes) ? kHint
                                                                                  : kUnrelated;
  }
  if (mentions_short) return has_only_sides ? kSide : kHint;
  for (const auto& [headings, longs, shorts] : kDoubtfulSidePairs) {
    const bool has_only_pair = column.HoldsOnly(fmt::format("{} {}", longs, shorts));
    if (has_only_pair && column.Holds(shorts) &&
        (column.Holds(longs) || column.HeadingIs(headings)))
      return kHint;
  }
  // The one other value beside "Long" is likely to be its opposite.
  return column.Values().size() == 2 && column.Holds(kSideWords.front().words) && !has_only_sides
             ? kHint
             : kUnrelated;
}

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
  const auto is_negative = [](std::string_view cell) {
    return cell.size() > 1 && (cell.front() == '-' || cell.front() == '(');
  };
  if (column.HeadingIs(kValueHeadings) && std::ranges::any_of(column.Cells(), is_negative))
    return kHint;
  if (column.HeadingIs(kCodedSideHeadings) && column.HoldsNumbers() && column.Varies())
    return kHint;
  // Accounting formats show nothing as a dash.
  if (column.HoldsOnly("-")) return kUnrelated;
  if (!has_short) return JudgeByPhrases(column);
  if (column.IsRemark()) {
    const bool has_both = has_long && !column.NamesParty() && !column.HeadingHas("RATING");
    if (has_only_sides && has_word && !column.HasBlanks()) return kUnclear;
    return has_only_sides && has_both ? kHint : JudgeByPhrases(column);
  }
  if (has_word) return kSide;
  if (has_only_sides) return has_long ? kSide : kUnclear;
  return JudgeByPhrases(column);
}

SideVerdict JudgeAsSide(const ExtraColumn& column, bool is_signed) {
  using enum SideVerdict;
  if (!column.HeadingHas(kOtherSubjectHeadings))
    return SignOfFlag(column) != 0 || IsHeadedAsSide(column) ? kSide
                                                             : JudgeByValues(column, is_signed);
  if (is_signed) return kUnrelated;
  const bool has_codes =
      IsHeadedAsSide(column) && column.Varies() && !std::ranges::all_of(column.Cells(), SignOfCell);
  return has_codes || JudgeByValues(column, false) != kUnrelated ? kHint : kUnrelated;
}

[[noreturn]] void RefuseUnclearSide(const CsvTable& table, const RowIndexes& rows,
                                    const ExtraColumn& column) {
  const auto may_be_short = [&](std::uint32_t row) {
    const std::string_view cell = column.In(table[row]);
    const std::string word = AsListWord(cell);
    if (column.HoldsFlags()) return IsOnList(word, kYesWords);
    const auto is_long_code = [&](const auto& pair) { return IsOnList(word, pair.longs); };
    return !cell.empty() && SignOfCell(cell) == 0 && !IsOnList(word, "1 +1") &&
           std::ranges::none_of(kDoubtfulSidePairs, is_long_code);
  };
  auto first = std::ranges::find_if(rows, [&](std::uint32_t row) {
    const std::string_view cell = column.In(table[row]);
    return SignOfCell(cell) < 0 || SidePhrase(cell).has_short;
  });
  if (first == rows.end()) first = std::ranges::find_if(rows, may_be_short);
  column.Fail(table[first != rows.end() ? *first : rows.front()],
              "may mean a short position; call the column side if it does, and remove it if not");
}

}  // namespace

Sides::Sides(const CsvTable& table, const RowIndexes& rows, std::span<const ExtraColumn> extras,
             bool is_signed)
    : is_signed_(is_signed) {
  const bool has_headed_side = std::ranges::any_of(extras, [](const ExtraColumn& column) {
    return !column.HeadingHas(kOtherSubjectHeadings) &&
           (SignOfFlag(column) != 0 || IsHeadedAsSide(column));
  });
  for (const ExtraColumn& column : extras) {
    const SideVerdict verdict = JudgeAsSide(column, is_signed);
    if (verdict == SideVerdict::kUnclear || (verdict == SideVerdict::kHint && !has_headed_side))
      RefuseUnclearSide(table, rows, column);
    if (verdict != SideVerdict::kSide) continue;
    const int sign_if_set = SignOfFlag(column);
    const bool has_numbers = column.Holds("-1 +1");
    // Systems number the sides in every way, so such numbers cannot contradict a sign.
    if (is_signed && sign_if_set == 0 && !has_numbers && column.HoldsOnly("0 1 2")) continue;
    const bool marks_only_shorts =
        std::ranges::all_of(column.Cells(), [](auto cell) { return SignOfCell(cell) < 0; });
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
  } else if (const int sign = SignOfCell(column->In(row)); sign != 0) {
    return sign;
  } else if (IsHeadedAsSide(*column)) {
    for (const SideWords& side : kSideWords) {
      if (IsOnList(word, side.codes)) return side.sign;
    }
  }
  if (!column->In(row).empty())
    column->Fail(row, "is not long or short; write one of those, or buy or sell");
  return 0;
}

std::int32_t Sides::Signed(const CsvTable::Row& row, std::int32_t quantity) const {
  if (sources_.empty() || quantity == 0) return quantity;
  const Source* deciding = nullptr;
  int sign = 0;
  for (const Source& source : sources_) {
    const int stated =
        source.signs.Of(source.column->NumberedIn(row), [&] { return source.SignIn(row); });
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
