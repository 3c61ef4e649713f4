#include "host/market/ticks/readers/databento.hpp"

#include <limits>
#include <utility>

#include "host/market/mdp/reference_price.hpp"

namespace fxfix::databento {
namespace {

// Before it, Databento has no TransactTime, and gives the SendingTime as ts_event.
constexpr Timestamp kFirstTransactTime{MakeDate(2017, 5, 21).time_since_epoch()};

constexpr std::string_view kAskForSchemas =
    "ask for the schema mbp-1, mbo, trades, tbbo, statistics or definition of GLBX.MDP3";

Decimal DecimalOf(Price price) {
  return price.IsNone() ? Decimal() : Decimal(price.billionths, Price::kPlaces).Trimmed();
}

std::optional<TradingStatus> TryReadStatus(std::uint16_t action) noexcept {
  constexpr std::uint16_t kTrading = 7;
  constexpr std::uint16_t kSuspended = 10;  // halted and paused lie between
  constexpr std::uint16_t kShortSaleRule = 14;
  if (action == 0 || action == kShortSaleRule) return std::nullopt;
  if (action == kTrading) return TradingStatus::kOpen;
  return action > kTrading && action <= kSuspended ? TradingStatus::kHalted
                                                   : TradingStatus::kNotOpen;
}

}  // namespace

void RefuseSchema(const std::string& file, std::string_view what) {
  throw UnusableFileError("{}: {} has no use here; {}", file, what, kAskForSchemas);
}

void RefuseBars(const std::string& file) {
  throw UnusableFileError(
      "{}: these are bars, which give neither the number of trades nor their average price; {}",
      file, kAskForSchemas);
}

bool Reporter::TryReport(const Record& record) {
  if (record.action == 'T' && (record.price.IsNone() || record.size == 0 ||
                               record.size > std::numeric_limits<std::int32_t>::max()))
    return false;
  const bool fills_held = record.action == 'F' && held_trade_ && held_trade_->id == record.id;
  ReleaseTrade(fills_held ? record.order.value_or(0) : 0);
  ++reading_.facts.records;
  reading_.facts.has_trades = true;
  Tick tick = TickOf(record);
  if (tick.has_sending_time && !reading_.facts.warning) {
    reading_.facts.warning =
        reading_.stream.Name() +
        ": before 2017-05-21 Databento gives the time of sending, and not of the match";
  }
  if (record.action == 'R' && !record.Has(kSnapshot))
    reading_.visitor.state({.time = tick.trade.time, .id = record.id, .symbol = record.symbol});
  ReportGaps(record);
  InstrumentState& state = StateOf(record.id);
  record.order ? ReportByOrder(record, tick, state) : ReportByPrice(record, tick, state);
  return true;
}

Reporter::InstrumentState& Reporter::StateOf(SecurityId id) {
  constexpr std::size_t kMaxFollowed = 1'000'000;
  if (instruments_.size() > kMaxFollowed)
    throw Error("{}: over the limit of {} instruments", reading_.stream.Name(),
                Grouped(kMaxFollowed));
  return instruments_[id];
}

Tick Reporter::TickOf(const Record& record) const {
  const bool is_by_sending = reading_.options.reading.clock == EventClock::kSendingTime;
  const Timestamp time = is_by_sending ? record.received - record.transit_time : record.event;
  // A snapshot carries the time of the last change to the book.
  return {.symbol = record.symbol,
          .id = record.id,
          .trade = {record.Has(kSnapshot) ? record.received : time, record.price,
                    static_cast<std::int32_t>(record.size), 1},
          .quote = record.top.value_or(Quote{}),
          .has_sending_time = !is_by_sending && time < kFirstTransactTime};
}

void Reporter::Pass(Tick& tick, Tick::Kind kind) const {
  tick.kind = kind;
  reading_.visitor.tick(tick);
}

void Reporter::ReportGaps(const Record& record) {
  last_event_ = record.event;
  if (const auto from = std::exchange(missing_from_, std::nullopt))
    Pass({.trade = {record.event}, .missing_from = *from}, Tick::Kind::kChannelGap);
  if (!record.Has(kMaybeBadBook)) return;
  Pass(TickOf(record), Tick::Kind::kChannelGap);
  books_.ForgetAll();
}

void Reporter::ReportByPrice(const Record& record, Tick& tick, InstrumentState& state) {
  const bool is_trade = record.action == 'T';
  // The tbbo schema has the same fields, but shows the book only when there is a trade.
  const bool is_quote = record.top && !is_trade;
  if (is_quote && !state.has_quotes_by_price) contents_.insert("quotes");
  if (!state.has_trades_by_price) contents_.insert("trades");
  reading_.facts.has_quotes |= is_quote;
  state.has_quotes_by_price |= is_quote;
  state.has_trades_by_price = true;
  const bool counts = is_trade && TryReportTrade(record, 0);
  if (record.top) {
    const bool is_known = BooksSuffice() && !record.Has(kMaybeBadBook);
    Pass(tick, is_known ? Tick::Kind::kQuote : Tick::Kind::kNoQuote);
  } else if (!counts) {
    Pass(tick, Tick::Kind::kOther);
  }
}

// A match is one trade, then a fill for each order in it, and then the changes to those orders.
void Reporter::ReportByOrder(const Record& record, Tick& tick, InstrumentState& state) {
  if (!std::exchange(state.has_orders, true)) contents_.insert("orders (mbo)");
  if (record.action == 'T') {
    state.last_trade = record.event;
    if (!state.has_trades_by_price) held_trade_ = record;
  } else if (record.action == 'F') {
    reading_.facts.description.Skip("fills, each a part of a trade");
    if (record.event != state.last_trade) Pass(tick, Tick::Kind::kGap);
  } else if (record.action != 'N') {
    ChangeBook(record, state);
  }
  if (state.has_quotes_by_price) return;

  if (record.Has(kEndsEvent)) books_.EndEvent(record.id);
  const auto top = BooksSuffice() ? books_.Top(record.id) : std::nullopt;
  reading_.facts.has_quotes |= top.has_value();
  if (top) tick.quote = *top;
  // Within an event the quote is unknown, until the event's last record replaces it.
  Pass(tick, top                         ? Tick::Kind::kQuote
             : reading_.facts.has_quotes ? Tick::Kind::kNoQuote
                                         : Tick::Kind::kOther);
}

void Reporter::ChangeBook(const Record& record, InstrumentState& state) {
  const bool was_in_snapshot = std::exchange(state.is_in_snapshot, record.Has(kSnapshot));
  const bool is_clear = record.action == 'R';
  state.was_cleared |= is_clear;
  if (record.Has(kMaybeBadBook)) return;
  // In files from before 2024, no clear precedes a snapshot.
  if (is_clear || (state.is_in_snapshot && !was_in_snapshot && !state.was_cleared))
    books_.Clear(record.id);
  if (!is_clear) books_.Apply(record);
}

bool Reporter::TryReportTrade(const Record& record, std::uint64_t filled) {
  if (record.Has(kSnapshot) ||
      (record.side == 'N' && !reading_.options.reading.trades_without_aggressor))
    return false;
  Tick tick = TickOf(record);
  tick.serial = StateOf(record.id).serials.Next(record, filled);
  Pass(tick, Tick::Kind::kTrade);
  return true;
}

void Reporter::ReleaseTrade(std::uint64_t filled) {
  if (!held_trade_) return;
  TryReportTrade(*held_trade_, filled);
  held_trade_.reset();
}

void Reporter::Report(const Statistic& statistic) {
  namespace values = wire::statistic;
  ++reading_.facts.records;
  contents_.insert("statistics");
  const char type = statistic.type == Statistic::kFixing       ? values::kFixing
                    : statistic.type == Statistic::kSettlement ? values::kSettlement
                                                               : '\0';
  const bool is_deleted = statistic.action == Statistic::kDelete;
  auto price = TryMakeReferencePrice(type, statistic.flags, is_deleted ? Price{0} : statistic.price,
                                     wire::kNullDate);
  if (!price || (is_deleted && price->kind == ReferencePrice::Kind::kPreliminarySettlement))
    return reading_.facts.description.Skip("statistics other than fixings and settlements");
  price->is_withdrawn = is_deleted;
  price->time = statistic.event;
  price->sent = std::max(statistic.event, statistic.received - statistic.transit_time);
  if (statistic.reference)
    price->date =
        Date{std::chrono::floor<std::chrono::days>(statistic.reference->time_since_epoch())};
  Pass({.symbol = statistic.symbol,
        .id = statistic.id,
        .trade = {price->sent},
        .published = &*price},
       Tick::Kind::kStatistic);
}

void Reporter::Report(const Definition& definition) {
  ++reading_.facts.definitions;
  contents_.insert("definitions");
  // Only spreads have longer names.
  if (definition.symbol.size() > Symbol::kMaxLength) return;
  const Decimal tick = DecimalOf(definition.tick);
  reading_.visitor.instrument({.id = definition.id,
                               .symbol = Symbol(definition.symbol),
                               .display_factor = DecimalOf(definition.display_factor),
                               .tick = tick});
  if (definition.underlying.empty() || !definition.expiration) return;
  reading_.visitor.expiry({Symbol(definition.asset), *definition.expiration,
                           Symbol(definition.underlying),
                           tick.IsPositive() ? std::optional(tick) : std::nullopt});
}

void Reporter::ReportStatus(const Header& header, std::uint16_t action) {
  contents_.insert("status");
  if (const auto status = TryReadStatus(action))
    reading_.visitor.state({header.event, status, header.id, header.symbol});
}

void Reporter::ReportName(SecurityId id, std::string_view name) const {
  if (IsContract(name)) reading_.visitor.name(id, Symbol(name), {kMinTime, kMaxTime});
}

// Any error may mean that records were skipped, except those that refuse a subscription.
void Reporter::ReportError(std::string_view place, std::string_view text, int code) {
  if (code == 4 || code == 5) return;
  if (!missing_from_) missing_from_ = last_event_;
  books_.ForgetAll();
  reading_.facts.warning =
      fmt::format("{}: Databento reports an error: {}", place, Printable(text));
}

void Reporter::ReportLeftOut(const Header& header, std::string_view objection) {
  ReleaseTrade();
  Tick tick{.symbol = header.symbol, .id = header.id, .trade = {header.event}};
  if (objection.empty()) {
    ++reading_.facts.records;
    reading_.facts.description.Skip("rows marked as no match on Globex");
    return Pass(tick, Tick::Kind::kOther);
  }
  reading_.facts.description.Skip("rows in doubt");
  books_.Forget(header.id);
  tick.objection = objection;
  Pass(tick, Tick::Kind::kUnclear);
  Pass(tick, Tick::Kind::kNoQuote);
}

void Reporter::Finish(std::string_view encoding) {
  ReleaseTrade();
  // The range was not delivered to its end.
  if (missing_from_) reading_.facts.ends.reset();
  FileDescription& description = reading_.facts.description;
  description.layout = fmt::format("Databento's {}{}{}", encoding, contents_.empty() ? "" : " of ",
                                   Join(contents_, ", "));
  const bool has_orders = contents_.contains("orders (mbo)");
  if (!BooksSuffice() && (has_orders || contents_.contains("quotes"))) {
    const std::string cause =
        "it gives trades alone, because the rulebook's implied_quotes is true and Databento's "
        "books hold no implied prices";
    description.layout += "; " + cause;
    if (!reading_.facts.warning) reading_.facts.warning = reading_.stream.Name() + ": " + cause;
  } else if (has_orders && !reading_.facts.has_quotes) {
    description.layout += "; it gives trades alone, because no book is known whole";
  }
  if (description.zone.empty()) description.zone = "UTC, as Databento writes it";
}

}  // namespace fxfix::databento
