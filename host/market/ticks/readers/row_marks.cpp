#include "host/market/ticks/readers/row_marks.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "host/market/ticks/readers/cells.hpp"
#include "host/market/ticks/readers/side_codes.hpp"
#include "host/market/ticks/readers/vendor_codes.hpp"

namespace fxfix {
namespace {

constexpr std::string_view kNotUnderstood =
    "is not understood, and may change what the row means; remove such rows if they are no Globex "
    "trades, or else pass the column over with --columns skip=HEADING";
constexpr std::string_view kAmends =
    "marks a correction or a cancellation, which fxfix cannot match to its trade; export the "
    "trades with corrections applied";
constexpr std::string_view kMayBeAggressor =
    "can mean a quote, or a trade on that side; say which with --columns type=HEADING for quotes, "
    "or aggressor=HEADING for trades";
constexpr std::string_view kMayBeSide =
    "is a code whose rows keep apart in price, as bids and asks do; write TRADE, BID and ASK, or "
    "say --columns aggressor=HEADING if every row is a trade";

inline bool HasALetter(std::string_view cell) noexcept {
  // Every letter has this bit, and no part of a number has.
  if ((BitsInText(cell) & 0x40 * kEachByte) == 0) return false;
  return std::ranges::any_of(cell, [](char c) { return (c | ' ') >= 'a' && (c | ' ') <= 'z'; });
}

bool NamesAKind(CellMeaning meaning) noexcept {
  return meaning >= CellMeaning::kTrade && meaning <= CellMeaning::kAsk;
}

CellMeaning MeaningOfLetter(char letter, ColumnRole role, bool is_typed) noexcept {
  using enum CellMeaning;
  letter = static_cast<char>(letter & ~' ');
  if (role == ColumnRole::kCondition) return letter == 'E' || letter == 'N' ? kRegular : kUnknown;
  if (role == ColumnRole::kType || is_typed) {
    if (letter == 'T') return kTrade;
    if (letter == 'Q') return kQuote;
  }
  if (is_typed) return letter == 'B' ? kBid : letter == 'A' ? kAsk : kUnknown;
  if (letter == 'B') return kBuy;
  return letter == 'S' || (letter == 'A' && role == ColumnRole::kSide) ? kSell : kUnknown;
}

// A count that only numbers the rows, up or down.
bool CountsRows(const CsvTable& table, std::size_t column) {
  const auto number = [&](std::size_t i) {
    return std::int64_t{TryParseInteger<std::int32_t>(table[i].Other(column)).value_or(0)};
  };
  constexpr std::size_t kLeastRows = 5;
  if (table.size() < kLeastRows || std::abs(number(1) - number(0)) != 1) return false;
  for (std::size_t i = 2; i < table.size(); ++i) {
    if (number(i) - number(i - 1) != number(1) - number(0)) return false;
  }
  return true;
}

std::pair<CellMeaning, std::string_view> WithCause(CellMeaning meaning,
                                                   bool must_be_known) noexcept {
  using enum CellMeaning;
  if (meaning == kAmended) return {meaning, kAmends};
  if (meaning == kDoubtful || (meaning == kUnknown && must_be_known))
    return {meaning, kNotUnderstood};
  return {meaning, ""};
}

}  // namespace

RowMarker::RowMarker(const CsvTable& table, const Column& symbol, const Column& price,
                     bool names_trades)
    : symbol_(&symbol), names_trades_(names_trades) {
  for (std::size_t index = 0; index < table.Others().size(); ++index) {
    const std::string& heading = table.Others()[index];
    Other other{index, heading, RoleOfHeading(heading), MeaningOfMark(heading)};
    const VendorCodes* const vendors = VendorCodes::Find(table.Others(), heading);
    if (other.role == ColumnRole::kUnrelated || other.role == ColumnRole::kZone ||
        (vendors != nullptr && vendors->codes.empty()) ||
        (other.role == ColumnRole::kCount && CountsRows(table, index)))
      continue;
    if (vendors != nullptr) {
      const bool gives_types = vendors->codes.find("=TRADE") != std::string_view::npos;
      other.role = gives_types ? ColumnRole::kType : ColumnRole::kCondition;
    }
    for (std::string_view rest = vendors != nullptr ? vendors->codes : ""; !rest.empty();) {
      std::string_view word = TakeUntil(rest, ' ');
      const std::string_view code = TakeUntil(word, '=');
      (void)other.meanings.Of(code, [word] { return MeaningOfCell(word); });
    }
    Survey(table, price, other);
    SurveyConstant(table, other);
    others_.push_back(std::move(other));
  }
  // Beside quotes, a position is a level of the book. Beside trades alone, it may be a desk's.
  const bool has_quotes =
      std::ranges::any_of(others_, [](const Other& other) { return other.has_quotes; });
  for (Other& other : others_) {
    if (!has_quotes || !IsOnList(PlainHeading(other.heading), "POSITION POS RANK")) continue;
    other.role = ColumnRole::kIdentity;
    Survey(table, price, other);
  }
  const auto types_rows = [](const Other& other) {
    return other.role == ColumnRole::kType && !other.constant;
  };
  const bool has_types = std::ranges::any_of(others_, types_rows);
  for (Other& other : others_) {
    if (!has_types) SurveySides(table, price, other);
    other.needs_a_letter =
        (other.role == ColumnRole::kUnknown || other.role == ColumnRole::kSide) &&
        !other.may_be_sides && !other.has_quotes;
  }
}

void RowMarker::SurveySides(const CsvTable& table, const Column& price, Other& other) const {
  constexpr std::size_t kRowsToSee = 1'000;
  if (names_trades_ || (other.role != ColumnRole::kSide && other.role != ColumnRole::kUnknown))
    return;
  std::map<CellMeaning, std::string_view> cells;
  for (std::size_t i = 0; i < std::min(table.size(), kRowsToSee); ++i)
    cells.emplace(LookUp(other, table[i].Other(other.index)), table[i].Other(other.index));
  const SideCodes codes(table, *symbol_, price, other.index);
  if (cells.contains(CellMeaning::kBid) && cells.contains(CellMeaning::kAsk)) {
    other.is_aggressors = codes.AreNoBook(cells[CellMeaning::kBid], cells[CellMeaning::kAsk]);
  } else if (cells.contains(CellMeaning::kUnknown) && !cells.contains(CellMeaning::kSell)) {
    other.may_be_sides =
        codes.MayBeABook(other.role == ColumnRole::kSide ||
                         HasWordOn(other.heading,
                                   "TICK UPTICK DIR CHANGE CHG SIGN BUY SELL BS UP DOWN SIZE QTY "
                                   "VOLUME PRICE PX BID ASK MID SPREAD DELTA"));
  }
}

std::string_view RowMarker::MeaningOf(std::size_t index) const {
  const auto other = std::ranges::find(others_, index, &Other::index);
  if (other == others_.end()) return "";
  switch (other->role) {
    case ColumnRole::kType:
      return "type";
    case ColumnRole::kSide:
      return "side";
    case ColumnRole::kCondition:
    case ColumnRole::kMark:
    case ColumnRole::kValidity:
      return "condition";
    case ColumnRole::kVenue:
      return "venue";
    case ColumnRole::kCount:
      return "count of trades";
    default:
      return "";
  }
}

void RowMarker::SurveyConstant(const CsvTable& table, Other& other) {
  using enum ColumnRole;
  constexpr std::size_t kLeastRows = 5;
  if (table.size() < kLeastRows) return;
  const std::string_view cell = table[0].Other(other.index);
  for (std::size_t i = 1; i < table.size(); ++i) {
    if (table[i].Other(other.index) != cell) return;
  }
  const bool is_code = (other.role == kType || other.role == kCondition) &&
                       LookUp(other, cell) == CellMeaning::kUnknown && !HintsAtNoTrade(cell);
  // Such as the least size of a block.
  const bool is_figure =
      other.role == kMark && SwitchOf(cell) == CellSwitch::kNeither && NamesAFigure(other.heading);
  if (is_code || is_figure) other.constant = cell;
}

void RowMarker::Survey(const CsvTable& table, const Column& price, Other& other) const {
  using enum ColumnRole;
  constexpr std::size_t kMaxValues = 64;
  std::set<std::string> cells;
  for (std::size_t i = 0; i < table.size(); ++i) {
    const std::string_view cell = table[i].Other(other.index);
    if (other.role == kVenue || other.role == kIdentity) (void)Judge(table[i], other);
    if (cells.size() < kMaxValues && HasALetter(cell)) cells.insert(ToUpper(cell));
  }
  const auto says = [&](CellMeaning meaning) {
    return std::ranges::any_of(cells,
                               [&](const auto& cell) { return MeaningOfCell(cell) == meaning; });
  };
  if ((other.role == kAside || other.role == kComment) && says(CellMeaning::kTrade) &&
      (says(CellMeaning::kBid) || says(CellMeaning::kAsk) || says(CellMeaning::kQuote)))
    other.role = kType;
  if (other.role != kUnknown && other.role != kSide && other.role != kType &&
      other.role != kCondition)
    return;
  const bool has_trades = says(CellMeaning::kTrade) || cells.contains("T");
  const bool has_sides = cells.contains("B") && cells.contains("A");
  other.has_typed_letters =
      (has_trades && (has_sides || cells.contains("Q"))) || (other.role == kType && has_sides);
  if (other.has_typed_letters || (other.role != kCondition && says(CellMeaning::kTrade)))
    other.role = kType;
  other.has_quotes = other.role == kType && (other.has_typed_letters || says(CellMeaning::kBid) ||
                                             says(CellMeaning::kAsk));
  // As an aggressor, B is a buyer and pays the higher price. As a quote, it is the lower.
  other.has_typed_letters |= other.role != kCondition && has_sides &&
                             SideCodes(table, *symbol_, price, other.index).IsBelow("B", "A");
}

CellMeaning RowMarker::LookUp(Other& other, std::string_view cell) {
  return other.meanings.Of(cell, [&] {
    return cell.size() == 1 && HasALetter(cell)
               ? MeaningOfLetter(cell.front(), other.role, other.has_typed_letters)
               : MeaningOfCell(WithoutIdleQualifiers(cell));
  });
}

bool RowMarker::Varies(const CsvTable::Row& row, Other& other, std::string_view value) const {
  if (!row.Has(*symbol_) && row.HasColumn(*symbol_)) return false;
  const std::string_view symbol = row.Has(*symbol_) ? row.Text(*symbol_) : "";
  auto* known = other.values.Find(symbol);
  if (known == nullptr) known = &other.values.FindOrAdd(symbol, {std::string(value), false});
  return known->second |= !IsSameText(known->first, value);
}

std::pair<CellMeaning, std::string_view> RowMarker::Judge(const CsvTable::Row& row,
                                                          Other& other) const {
  using Role = ColumnRole;
  using enum CellMeaning;
  const std::string_view cell = row.Other(other.index);
  if (other.may_be_sides) return {kUnknown, kMayBeSide};
  if (cell.empty()) return WithCause(kUnknown, other.has_quotes);
  const auto setting = [&] { return other.switches.Of(cell, [&] { return SwitchOf(cell); }); };
  switch (other.role) {
    case Role::kMark:
      if (setting() == CellSwitch::kOff) return {kRegular, ""};
      return WithCause(setting() == CellSwitch::kOn ? other.mark : kDoubtful, true);
    case Role::kValidity:
      return WithCause(setting() == CellSwitch::kOn ? kRegular : kDoubtful, true);
    case Role::kStrike:
      return WithCause(
          cell.find_first_of("123456789") == std::string_view::npos ? kRegular : kDoubtful, true);
    case Role::kCount:
      if (cell == "1" || cell == "0" || cell == "1.0") return {kRegular, ""};
      return {kTrade,
              "shows that the row sums several trades, as a bar does; export single trades"};
    case Role::kIdentity:
      if (!Varies(row, other, cell)) return {kRegular, ""};
      return {kUnknown,
              "differs between rows of one symbol; keep only the rows of one contract, and of the "
              "best bid and ask"};
    case Role::kVenue: {
      const CellMeaning meaning = LookUp(other, cell);
      if (meaning != kRegular && meaning != kUnknown && meaning != kBuy && meaning != kSell)
        return WithCause(meaning, false);
      const bool is_globex =
          (meaning == kRegular && HasALetter(cell)) ||
          (cell.size() > 4 && other.names_of_globex.Of(cell, [&] { return NamesGlobex(cell); }));
      if (!Varies(row, other, is_globex ? "" : cell) || is_globex) return {kRegular, ""};
      return {kUnknown, "is one of several for this symbol; keep only the rows from Globex, once"};
    }
    case Role::kType:
      return WithCause(LookUp(other, cell), true);
    case Role::kCondition:
      return WithCause(LookUp(other, cell) == kStatistic ? kDoubtful : LookUp(other, cell), true);
    case Role::kAside: {
      const CellMeaning meaning =
          std::ranges::any_of(cell, IsDigit) ? kRegular : LookUp(other, cell);
      return WithCause(meaning == kAmended || meaning == kNoMatch ? meaning : kRegular, false);
    }
    case Role::kComment: {
      // Prose may mention anything, so of more than two words only the first counts.
      const CellMeaning meaning =
          LookUp(other, std::ranges::count(cell, ' ') > 1 ? cell.substr(0, cell.find(' ')) : cell);
      return WithCause(meaning == kAmended   ? kAmended
                       : meaning == kNoMatch ? kDoubtful
                                             : kRegular,
                       false);
    }
    default:
      return WithCause(HasALetter(cell) ? LookUp(other, cell) : kRegular, false);
  }
}

RowMarks RowMarker::ReadOthers(const CsvTable::Row& row) {
  using enum CellMeaning;
  RowMarks marks;
  const auto object = [&](const Other& other, std::string_view cause) {
    if (marks.objection.empty())
      marks.objection = DescribeCell(row, other.heading, row.Other(other.index), cause);
  };
  const Other* side_column = nullptr;
  CellMeaning side = kRegular;
  bool is_no_match = false;
  for (Other& other : others_) {
    const std::string_view cell = row.Other(other.index);
    if (other.needs_a_letter && !HasALetter(cell)) continue;
    if (other.constant && IsSameText(*other.constant, cell)) continue;
    other.constant.reset();
    const auto [meaning, cause] = Judge(row, other);
    const bool is_side = meaning == kBid || meaning == kAsk;
    if (!cause.empty()) {
      object(other, cause);
    } else if (meaning == kImplied) {
      marks.implied = DescribeCell(row, other.heading, cell,
                                   "marks an implied price, which fxfix cannot count as the "
                                   "rulebook asks; remove such rows");
    } else if (meaning == kNoMatch || (meaning == kStatistic && other.role == ColumnRole::kType)) {
      is_no_match = true;
    } else if (meaning == kBuy || meaning == kSell ||
               (is_side && other.role != ColumnRole::kType)) {
      side = meaning;
      side_column = &other;
    } else if (NamesAKind(meaning)) {
      if (marks.kind != kRegular && (marks.kind == kTrade) != (meaning == kTrade))
        object(other,
               "contradicts another column about whether the row is a trade; remove one of them");
      if (marks.kind == kRegular || is_side) marks.kind = meaning;
    }
  }
  // Cancelling a block changes no fixing.
  if (is_no_match) return {kNoMatch};
  if (marks.kind == kQuote && side != kRegular)
    marks.kind = side == kBid || side == kBuy ? kBid : kAsk;
  if (marks.kind == kRegular && (side == kBid || side == kAsk) && !names_trades_ &&
      !side_column->is_aggressors)
    object(*side_column, kMayBeAggressor);
  return marks;
}

}  // namespace fxfix
