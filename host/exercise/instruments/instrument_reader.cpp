#include "host/exercise/instruments/instrument_reader.hpp"

#include <algorithm>

#include "host/base/values/error.hpp"
#include "host/exercise/instruments/other_instruments.hpp"
#include "host/exercise/instruments/strike_scale.hpp"

namespace fxfix {
namespace {

// A group's heading stands this close to its first position.
constexpr std::size_t kMaxRowsToGroup = 4;

// Runs a step whose errors have no place, and gives them the row's.
template <typename Step>
auto WithRowQuoted(const CsvTable::Row& row, const InstrumentColumns& columns, Step step) {
  try {
    return step();
  } catch (const Error& error) {
    const std::string cells = columns.Quote(row);
    row.Fail(fmt::format("the row{} {}", cells.empty() ? "" : " with " + cells, error.what()));
  }
}

PositionType StatedType(const StatedRow& stated) {
  const auto& types = stated.known.types;
  if (stated.has_unknown_type) throw Error("has a type that is not call, put or future");
  if (std::ranges::adjacent_find(types, std::not_equal_to{}) != types.end())
    throw Error("states two types");
  const bool is_option =
      stated.is_futures_option || stated.is_plain_option || !stated.known.strikes.empty();
  if (types.empty() && stated.unclear.IsOfOption())
    throw Error("looks like an option, but \"{}\" is not understood", stated.unclear.unknown);
  if (types.empty() && (is_option || stated.has_strike_cell))
    throw Error("does not say whether it is a call, a put or a future");
  if (is_option && !stated.known.IsOfOption()) throw Error("is both an option and a future");
  return types.empty() ? PositionType::kFuture : types.front();
}

// A column's strike that fits no scale stays as it is, to be held against the price.
Decimal AgreedStrike(std::vector<StatedStrike> strikes, const std::optional<Decimal>& in_column,
                     const Future& future) {
  if (in_column) strikes.insert(strikes.begin(), {.value = *in_column, .is_in_column = true});
  if (strikes.empty()) throw Error("has no strike");
  std::optional<Decimal> strike;
  for (const StatedStrike& stated : strikes) {
    if (!strike && future.IsOnScale(stated.value)) strike = stated.value;
  }
  for (const StatedStrike& stated : strikes) {
    if (!strike) strike = TrySettleStrike(stated, future);
  }
  if (!strike) strike = in_column;
  if (!strike) {
    throw Error(
        "has a strike that is no listed strike of {} on any scale; give it in conventional units, "
        "in a column called strike",
        future.pair.ToString());
  }
  for (const StatedStrike& stated : strikes) {
    if (!SpellsStrike(stated, *strike)) throw Error("states two strikes");
  }
  return *strike;
}

bool IsRootAlone(const StatedRow& stated) {
  const Description& known = stated.known;
  return known.types.empty() && known.days.empty() && known.months.empty() && !stated.strike &&
         std::ranges::none_of(known.products,
                              [](const auto& named) { return named.month.has_value(); });
}

bool LacksDecade(const Description& known) {
  const auto is_dated = [](const NamedProduct& named) {
    return named.month && named.month->has_decade && !named.is_underlying;
  };
  return known.days.empty() && std::ranges::none_of(known.products, is_dated) &&
         std::ranges::none_of(known.months, &StatedMonth::has_decade);
}

// As the file writes it; blank for none and for zero.
std::string_view QuantityText(const CsvTable::Row& row) {
  const std::string_view text = row.TextOrBlank(book_column::kQuantity);
  return text == "0" ? "" : text;
}

void NoteOtherName(std::string_view text, PositionsRead& read) {
  constexpr std::size_t kMaxLength = 24;
  std::string name = Printable(text.substr(0, kMaxLength));
  auto& names = read.other_names;
  if (!name.empty() && std::ranges::find(names, name) == names.end())
    names.push_back(std::move(name));
}

// Of two readings of 1,085, only one is a strike.
Decimal ReadStrikeNumber(const CsvTable::Row& row, const Future& future) {
  const auto readings = row.Readings(book_column::kStrike);
  if (readings.Full() && future.IsOnScale(readings[0]) != future.IsOnScale(readings[1]))
    return readings[future.IsOnScale(readings[0]) ? 0 : 1];
  return row.PositiveNumber(book_column::kStrike);
}

}  // namespace

Decimal CheckedStrike(const CsvTable::Row& row, const Decimal& strike) {
  if (!strike.IsPositive() || strike > Position::kMaxStrike ||
      strike.Trimmed().Places() > Position::kMaxStrikePlaces) {
    row.Fail(fmt::format(
        "strike \"{}\" is not on the scale of any currency; write it in conventional units, with "
        "at most 12 decimals",
        strike.ToString()));
  }
  return strike.Trimmed(std::min(strike.Places(), Position::kMaxStrikePlaces));
}

InstrumentReader::Reading InstrumentReader::Interpret(const CsvTable::Row& row,
                                                      const StatedRow& stated) const {
  const auto quoted = [&](auto step) { return WithRowQuoted(row, columns_, step); };
  const Description& known = stated.known;
  const Future& future = known.products.front().name->AnyFuture();
  Reading reading{.future = &future};
  PositionTerms terms;
  terms.type = quoted([&] { return StatedType(stated); });
  std::optional<Decimal> strike;
  if (stated.has_strike_cell) strike = ReadStrikeNumber(row, future);
  if (terms.IsOption()) {
    // This throws, and says why.
    if (stated.has_unknown_expiry) static_cast<void>(row.AsDate(book_column::kExpiry));
    quoted([&] { FindOptionSeries(known, expiries_, terms); });
    const auto in_column = strike;
    strike = quoted([&] { return AgreedStrike(known.strikes, in_column, future); });
    reading.has_scaled_strike =
        strike != in_column && std::ranges::none_of(known.strikes, [&](const StatedStrike& any) {
          return any.value == strike;
        });
    reading.has_guessed_decade = LacksDecade(known);
  } else {
    quoted([&] { FindFutureContract(known, expiries_.Rules(), terms); });
  }
  if (strike) terms.strike = CheckedStrike(row, *strike);
  reading.terms = &catalogue_.Add(terms);
  return reading;
}

InstrumentReader::Reading InstrumentReader::ReadAnew(const CsvTable::Row& row) const {
  using enum Reading::Kind;
  columns_.RequireValues(row);
  Reading reading;
  try {
    const StatedRow stated = columns_.Read(row, context_);
    if (IsOtherInstrument(stated, columns_, expiries_.Rules())) {
      reading.kind = stated.is_other_class || stated.is_elsewhere ? kOther : kUnclassedOther;
    } else if (IsRootAlone(stated)) {
      reading = {.kind = kRootAlone, .future = &stated.known.products.front().name->AnyFuture()};
    } else {
      reading = Interpret(row, stated);
    }
    reading.lacks_type = stated.known.types.empty() && !stated.known.products.empty();
  } catch (const Error&) {
    reading.kind = kUnreadable;
  }
  return reading;
}

const InstrumentReader::Reading& InstrumentReader::ReadingOf(const CsvTable::Row& row) {
  std::uint32_t& number = of_row_[row.Index()];
  if (number != kUnread) return readings_[number];
  columns_.MakeKey(row, key_);
  std::uint64_t hash = 0;
  for (const NumberedCell& cell : key_) hash = MixHash(hash, cell.Hash());
  number = by_key_.FindOrAdd(hash, readings_.size(), [&](std::uint32_t known) {
    return std::ranges::equal(key_, std::span(keys_).subspan(known * key_.size(), key_.size()));
  });
  if (number == readings_.size()) {
    readings_.push_back(ReadAnew(row));
    keys_.insert(keys_.end(), key_.begin(), key_.end());
  }
  return readings_[number];
}

// A statement may put "/6E" above its positions, with the futures' quantity once more.
bool InstrumentReader::HeadsGroup(const RowIndexes& rows, std::size_t at) {
  using enum Reading::Kind;
  const CsvTable::Row row = table_[rows[at]];
  const std::string_view name = row.TextOrBlank(book_column::kProduct);
  const Reading& heading = ReadingOf(row);
  const bool is_contract =
      heading.IsFuture() && name.starts_with('/') && name.find(' ') == std::string_view::npos;
  if ((heading.kind != kRootAlone && !is_contract) || !row.HasColumn(book_column::kQuantity))
    return false;
  const bool has_quantity = !QuantityText(row).empty();
  if (has_quantity && !name.starts_with('/')) return false;
  for (std::size_t i = at + 1; i < std::min(rows.size(), at + 1 + kMaxRowsToGroup); ++i) {
    const CsvTable::Row next = table_[rows[i]];
    const Reading& member = ReadingOf(next);
    if (member.future != heading.future || member.kind != kPosition) continue;
    if (!has_quantity) return true;
    if (!member.IsFuture()) continue;
    return !is_contract || (member.terms->product == heading.terms->product &&
                            QuantityText(next) == QuantityText(row) &&
                            !next.TextOrBlank(book_column::kProduct).starts_with('/'));
  }
  return false;
}

void InstrumentReader::SkipOtherRows(RowIndexes& rows, PositionsRead& read) {
  using enum Reading::Kind;
  RowIndexes kept;
  kept.reserve(rows.size());
  for (std::size_t i = 0; i < rows.size(); ++i) {
    const CsvTable::Row row = table_[rows[i]];
    const Reading& reading = ReadingOf(row);
    if (reading.kind == kOther || reading.kind == kUnclassedOther) {
      if (reading.kind == kUnclassedOther) strays_.RefuseCode(row);
      if (reading.kind == kUnclassedOther && reading.lacks_type) strays_.RefuseTerms(row);
      if (rows[i] == 0) RefuseUnknownUnit(row);
      read.Skip(SkippedRow::kOtherInstrument);
      if (read.other_names.size() < PositionsRead::kMaxOtherNames)
        NoteOtherName(row.TextOrBlank(book_column::kProduct), read);
    } else if (reading.IsFuture() || reading.kind == kRootAlone) {
      HeadsGroup(rows, i) ? read.Skip(SkippedRow::kTotal) : kept.push_back(rows[i]);
    } else {
      kept.push_back(rows[i]);
    }
  }
  rows = std::move(kept);
}

const PositionTerms& InstrumentReader::Read(const CsvTable::Row& row, PositionsRead& read) {
  Reading reading = ReadingOf(row);
  if (reading.kind != Reading::Kind::kPosition) {
    // Once more, for the error.
    const StatedRow stated = columns_.Read(row, context_);
    WithRowQuoted(row, columns_, [&] {
      static_cast<void>(IsOtherInstrument(stated, columns_, expiries_.Rules()));
      if (reading.kind == Reading::Kind::kRootAlone) {
        throw Error(
            "names a product and no more; a future is named by its symbol, such as 6EH6, and a "
            "statement's groups must be expanded");
      }
    });
    reading = Interpret(row, stated);
  }
  if (reading.lacks_type) strays_.RefuseTerms(row);
  if (reading.has_scaled_strike) ++read.scaled_strikes;
  if (reading.has_guessed_decade) read.decade_around = context_.year;
  return *reading.terms;
}

std::optional<Date> InstrumentReader::TryReadExpiry(const CsvTable::Row& row) {
  const Reading& reading = ReadingOf(row);
  if (reading.kind != Reading::Kind::kPosition || reading.IsFuture()) return std::nullopt;
  return reading.terms->expiry;
}

}  // namespace fxfix
