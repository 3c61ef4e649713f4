#include "host/market/ticks/readers/databento.hpp"

#include <limits>

namespace fxfix::databento {
namespace {

constexpr std::uint8_t kSnapshot = 1U << 5U;
constexpr std::uint8_t kMaybeBadBook = 1U << 2U;

// Before it, Databento has no TransactTime, and gives the SendingTime as ts_event.
constexpr Timestamp kFirstTransactTime{MakeDate(2017, 5, 21).time_since_epoch()};

Decimal DecimalOf(Price price) {
  return price.IsNone() ? Decimal() : Decimal(price.billionths, Price::kPlaces).Trimmed();
}

}  // namespace

void RefuseSchema(const std::string& file, std::string_view what) {
  throw UnusableFileError(
      "{}: {} has no use here; ask for the schema mbp-1, trades, tbbo or definition of GLBX.MDP3",
      file, what);
}

bool TryReport(const Record& record, TickReading& reading) {
  const FeedReading& rules = reading.options.reading;
  const bool is_trade = record.action == 'T';
  if (is_trade && (record.price.IsNone() || record.size == 0 ||
                   record.size > std::numeric_limits<std::int32_t>::max()))
    return false;
  ++reading.facts.records;
  reading.facts.has_trades = true;
  // The tbbo schema has the same fields, but shows the book only when there is a trade.
  reading.facts.has_quotes = reading.facts.has_quotes || (record.top && !is_trade);

  // A snapshot carries the time of the last change to the book.
  const bool is_snapshot = (record.flags & kSnapshot) != 0;
  const Timestamp time = rules.clock == EventClock::kSendingTime
                             ? record.received - record.transit_time
                             : record.event;
  Tick tick{
      .symbol = record.symbol,
      .id = record.id,
      .trade = {is_snapshot ? record.received : time, record.price,
                static_cast<std::int32_t>(record.size), 1},
      .quote = record.top.value_or(Quote{}),
      // Trades of one packet on opposite sides are no repeats.
      .serial = record.sequence == 0
                    ? 0
                    : std::uint64_t{record.sequence} << 8U | static_cast<std::uint8_t>(record.side),
      .has_sending_time = rules.clock != EventClock::kSendingTime && time < kFirstTransactTime};
  if (tick.has_sending_time && !reading.facts.warning) {
    reading.facts.warning =
        reading.stream.Name() +
        ": before 2017-05-21 Databento gives the time of sending, and not of the match";
  }
  if (record.action == 'R' && !is_snapshot)
    reading.visitor.state({.time = time, .id = record.id, .symbol = record.symbol});
  const auto report = [&](Tick::Kind kind) {
    tick.kind = kind;
    reading.visitor.tick(tick);
  };
  const bool may_be_bad_book = (record.flags & kMaybeBadBook) != 0;
  if (may_be_bad_book) report(Tick::Kind::kChannelGap);
  const bool counts =
      is_trade && !is_snapshot && (rules.trades_without_aggressor || record.side != 'N');
  if (counts || !record.top) report(counts ? Tick::Kind::kTrade : Tick::Kind::kOther);
  if (record.top) report(may_be_bad_book ? Tick::Kind::kNoQuote : Tick::Kind::kQuote);
  return true;
}

void Report(const Definition& definition, TickReading& reading) {
  ++reading.facts.definitions;
  // Only spreads have longer names.
  if (definition.symbol.size() > Symbol::kMaxLength) return;
  const Decimal tick = DecimalOf(definition.tick);
  reading.visitor.instrument({.id = definition.id,
                              .symbol = Symbol(definition.symbol),
                              .display_factor = DecimalOf(definition.display_factor),
                              .tick = tick});
  if (definition.underlying.empty() || !definition.expiration) return;
  reading.visitor.expiry({Symbol(definition.asset), *definition.expiration,
                          Symbol(definition.underlying),
                          tick.IsPositive() ? std::optional(tick) : std::nullopt});
}

}  // namespace fxfix::databento
