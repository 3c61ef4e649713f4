#include "host/fixing/windows/tracker.hpp"

#include <algorithm>

namespace fxfix {
namespace {

// Events of different instruments may be out of order by this much before that counts as a fault.
constexpr Duration kSlack = std::chrono::seconds{1};
constexpr Duration kResetBearsFor = std::chrono::minutes{1};

}  // namespace

Tracker::Tracker(Schedule& schedule, Engine& engine, const TrackerOptions& options)
    : tick_log(options.tick_log_capacity),
      schedule_(schedule),
      next_review_(options.plans_windows ? kMinTime : kMaxTime),
      ledger_(options.ledger_capacity, options.max_searched),
      batch_(engine),
      card_(engine.Decoder()) {}

std::optional<InstrumentIndex> Tracker::OnDefinition(const Instrument& instrument) noexcept {
  if (!schedule_.Wants(instrument.symbol)) return std::nullopt;
  const auto index = TryTrack(instrument.symbol);
  if (!index) return std::nullopt;
  const bool is_new = std::exchange((*this)[*index].definition, instrument) != instrument;
  if (is_new && card_ != nullptr) AttachOnCard(*index);
  (*this)[*index].disputed_definition.reset();
  return index;
}

void Tracker::OnListedExpiry(const ListedExpiry& expiry) noexcept {
  if (!schedule_.Learn(expiry)) return;
  outbox.Post(expiry);
  Replan();
}

void Tracker::OnChannel(InstrumentIndex index, ChannelIndex channel) noexcept {
  TrackedInstrument& instrument = (*this)[index];
  instrument.channel = channel;
  (*this)[channel].wake_at = kMinTime;
  for (const Hole& hole : (*this)[channel].holes) AddHole(instrument, hole);
}

void Tracker::OnCoverage(const FixingPlan& plan, const Coverage& coverage) noexcept {
  const auto slot = TryOpen(plan);
  if (!slot) return;
  TrackedWindow& tracked = (*this)[*slot];
  tracked.touched = true;
  tracked.stated_coverage = coverage;
  Evidence& evidence = tracked.evidence;
  evidence.origin = coverage.quotes ? Evidence::Origin::kTicks : Evidence::Origin::kTradesAlone;
  evidence.is_joined_on_trust = (coverage.trades && coverage.trades->is_joined_on_trust) ||
                                (coverage.quotes && coverage.quotes->is_joined_on_trust);
  evidence.flaws.no_tick = !coverage.has_tick;
  evidence.flaws.no_fills =
      !coverage.has_fills &&
      plan.rule->Applied(schedule_.Rules().assumptions.reading).count == Count::kFills;
}

void Tracker::OnJoin(ChannelIndex channel, Timestamp complete_from) noexcept {
  (*this)[channel].complete_from = complete_from;
}

void Tracker::OnProgress(ChannelIndex channel, Timestamp time) noexcept {
  ChannelProgress& progress = (*this)[channel];
  if (time >= progress.wake_at) [[unlikely]] {
    Wake(channel, time);
  } else {
    progress.proven = std::max(progress.proven, time);
    latest_ = std::max(latest_, time);
  }
}

void Tracker::NotePrice(TrackedInstrument& instrument, Timestamp time, Price price) noexcept {
  instrument.price = price;
  instrument.price_time = time;
  if (instrument.is_price_awaited) [[unlikely]] {
    OfferPrice(instrument);
  }
}

void Tracker::OfferPrice(TrackedInstrument& instrument) noexcept {
  instrument.is_price_awaited = false;
  for (const Slot slot : instrument.slots) {
    TrackedWindow& tracked = (*this)[slot];
    if (tracked.IsOpen() || tracked.evidence.market_price) continue;
    tracked.evidence.market_price = instrument.PriceNear(tracked.window);
    if (tracked.evidence.market_price) Post(tracked);
  }
}

void Tracker::OnTrade(InstrumentIndex index, const Trade& trade, TradeId id) noexcept {
  PlanUpTo(trade.time);
  TrackedInstrument& instrument = (*this)[index];
  if (instrument.status != TradingStatus::kOpen) [[unlikely]] {
    OnTradingStatus(index, trade.time, TradingStatus::kOpen);
  }
  NotePrice(instrument, trade.time, trade.price);
  const Timestamp proven = (*this)[*instrument.channel].proven;
  bool counted = false;
  for (const Slot slot : instrument.slots) {
    TrackedWindow& tracked = (*this)[slot];
    const bool inside = tracked.window.Contains(trade.time);
    if (tracked.IsOpen()) [[likely]] {
      batch_.Add(TradeEvent(slot, trade));
      counted = counted || inside;
      if (tracked.needs_last_trade) [[unlikely]] {
        tracked.NoteTrade(trade);
      }
    } else if (tracked.needs_last_trade && tracked.DoubtLastTrade({trade.time, trade.time})) {
      Post(tracked);
    }
    // A backdated trade may have missed its window, or have a wrong timestamp that misplaces it.
    const bool misplaced =
        trade.time + kSlack < proven && inside != tracked.window.Contains(proven);
    if (misplaced || (inside && !tracked.IsOpen())) [[unlikely]] {
      Contradict(tracked, &Flaws::disorder);
    }
  }
  if (counted) ledger_.Record(index, trade, id);
  if (!dropped_.empty()) [[unlikely]] {
    ForgetDropped({index, id, trade, false});
  }
  if (tick_log.IsOn()) Log(instrument, {trade, id});
}

void Tracker::OnExcludedTrade(InstrumentIndex index, const Trade& trade, TradeId id) noexcept {
  if (tick_log.IsOn()) Log((*this)[index], {trade, id, TradeFate::kNoAggressor});
}

void Tracker::Log(const TrackedInstrument& instrument, RecordedTrade recorded) noexcept {
  const Span near{recorded.trade.time - WindowTicks::kMargin,
                  recorded.trade.time + WindowTicks::kMargin};
  const TradeFate fate = recorded.fate;
  for (const Slot slot : instrument.slots) {
    recorded.fate = (*this)[slot].IsOpen() ? fate : TradeFate::kTooLate;
    if (near.Overlaps((*this)[slot].window)) tick_log.Log(slot, recorded);
  }
}

void Tracker::OnResentTrade(InstrumentIndex index, const Trade& trade, TradeId id) noexcept {
  PlanUpTo(trade.time);
  if (ledger_.Find(index, {Correction::Kind::kCancel, id, trade}).entry != nullptr) return;
  Flag((*this)[index], {trade.time, trade.time}, &Flaws::unmatched);
}

void Tracker::OnCorrection(InstrumentIndex index, const Correction& correction) noexcept {
  const Timestamp time = correction.trade.time;
  PlanUpTo(time);
  ForgetDropped({index, correction.id, correction.trade, true});
  DoubtLastTrade((*this)[index], {time, time});
  const TradeLedger::Match match = ledger_.Find(index, correction);
  if (match.entry == nullptr && !match.uncertain) return;

  const bool is_cancel = correction.kind == Correction::Kind::kCancel;
  const Trade original = match.entry != nullptr ? match.entry->trade : correction.trade;
  const Trade adjusted{original.time, correction.trade.price, correction.trade.size,
                       original.fills};
  for (const Slot slot : (*this)[index].slots) {
    TrackedWindow& tracked = (*this)[slot];
    const Window window = tracked.window;
    if (match.uncertain ? time < window.start : !window.Contains(original.time)) continue;

    if (time >= window.end || !schedule_.Rules().assumptions.corrections) {
      ++tracked.evidence.unapplied_corrections;
      tick_log.Log(slot, RecordedTrade{correction.trade, correction.id, TradeFate::kUnapplied});
    } else if (match.uncertain) {
      Contradict(tracked, &Flaws::unmatched);
    } else if (!tracked.IsOpen()) {
      Contradict(tracked, &Flaws::disorder);
    } else {
      AddCorrection(RetractEvent(slot, original));
      tick_log.Log(slot, RecordedTrade{original, correction.id,
                                       is_cancel ? TradeFate::kCancelled : TradeFate::kAdjusted});
      if (!is_cancel) {
        AddCorrection(TradeEvent(slot, adjusted));
        tick_log.Log(slot, RecordedTrade{adjusted, correction.id});
      }
    }
    Post(tracked);
  }
  if (match.entry != nullptr)
    *match.entry = {adjusted, correction.id, index, is_cancel, !is_cancel};
}

void Tracker::PassOnQuote(Slot slot, const TrackedInstrument& instrument) noexcept {
  TrackedWindow& tracked = (*this)[slot];
  const TimedQuote top{instrument.top_time, tracked.Counted(instrument)};
  batch_.Add(QuoteEvent(slot, top.time, top.quote));
  tick_log.Log(slot, top);
  if (tracked.needs_last_trade && top.time < tracked.window.end) [[unlikely]] {
    tracked.evidence.closing_quote = top.quote;
  }
}

void Tracker::OnQuote(InstrumentIndex index, Timestamp time,
                      const std::optional<Quote>& top) noexcept {
  PlanUpTo(time);
  TrackedInstrument& instrument = (*this)[index];
  const Timestamp proven = (*this)[*instrument.channel].proven;
  // An order book that was always empty is reported only when its instrument first appears.
  const bool was_always_empty = instrument.unknown_from && top == Quote{};
  if ((time < instrument.top_time || time + kSlack < proven) && !was_always_empty) [[unlikely]] {
    Flag(instrument, {time, std::max(proven, instrument.top_time)}, &Flaws::book_unknown);
  }
  time = std::max(time, instrument.top_time);

  if (!top) {
    if (!instrument.unknown_from) instrument.unknown_from = time;
  } else if (const auto from = std::exchange(instrument.unknown_from, std::nullopt)) [[unlikely]] {
    // No contradiction: these windows have counted the book as unknown all along.
    for (const Slot slot : instrument.slots) {
      TrackedWindow& tracked = (*this)[slot];
      tracked.evidence.flaws.book_unknown |=
          Span{*from, time - Duration{1}}.Overlaps(tracked.window);
      PostIfChanged(tracked);
    }
  }
  instrument.top = top.value_or(Quote{});
  instrument.top_time = time;
  if (instrument.top.IsTwoSided()) {
    NotePrice(instrument, time, {top->bid.billionths / 2 + top->ask.billionths / 2});
    if (instrument.last_reset) [[unlikely]] {
      EndReset(instrument, time);
    }
  }
  for (const Slot slot : instrument.slots) {
    TrackedWindow& tracked = (*this)[slot];
    if (tracked.IsOpen()) [[likely]] {
      PassOnQuote(slot, instrument);
    } else if (time < tracked.window.end && !was_always_empty) {
      Contradict(tracked, &Flaws::book_unknown);
    }
  }
}

void Tracker::OnTradingStatus(InstrumentIndex index, Timestamp time,
                              TradingStatus status) noexcept {
  PlanUpTo(time);
  TrackedInstrument& instrument = (*this)[index];
  if (status == instrument.status) return;
  for (const Slot slot : instrument.slots) {
    TrackedWindow& tracked = (*this)[slot];
    if (tracked.IsOpen()) instrument.NoteStatus(time, tracked.window, tracked.evidence);
  }
  instrument.status = status;
  instrument.status_since = time;
}

void Tracker::EndReset(TrackedInstrument& instrument, Timestamp time) noexcept {
  for (const Slot slot : instrument.slots) {
    TrackedWindow& tracked = (*this)[slot];
    if (tracked.IsOpen()) instrument.NoteReset(time, tracked.window, tracked.evidence);
  }
  instrument.last_reset.reset();
}

// A reset soon after a window says that the books were already wrong within it.
void Tracker::OnReset(InstrumentIndex index, Timestamp time) noexcept {
  PlanUpTo(time);
  TrackedInstrument& instrument = (*this)[index];
  if (instrument.top.IsTwoSided()) instrument.last_reset = time;
  for (const Slot slot : instrument.slots) {
    TrackedWindow& tracked = (*this)[slot];
    if (tracked.evidence.reset || !Span{time - kResetBearsFor, time}.Overlaps(tracked.window))
      continue;
    tracked.evidence.reset = time;
    Post(tracked);
  }
}

}  // namespace fxfix
