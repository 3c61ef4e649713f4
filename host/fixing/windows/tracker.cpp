#include "host/fixing/windows/tracker.hpp"

#include <algorithm>

namespace fxfix {
namespace {

// Events of different instruments may cross by this much before their stamps are distrusted.
constexpr Duration kSlack = std::chrono::seconds{1};
// CME fixes some currencies again an hour later, for the London close.
constexpr Duration kPublishedWithin = std::chrono::hours{1};

}  // namespace

Tracker::Tracker(Schedule& schedule, Engine& engine, EvidenceSink& sink,
                 std::size_t ledger_capacity, std::size_t tick_log_capacity)
    : schedule_(schedule),
      sink_(sink),
      batch_(engine),
      ledger_(ledger_capacity),
      tick_log_(tick_log_capacity),
      keeper_(schedule, batch_, ledger_, tick_log_, sink) {}

std::optional<InstrumentIndex> Tracker::OnDefinition(const Instrument& instrument) noexcept {
  if (!schedule_.Wants(instrument.symbol)) return std::nullopt;
  const auto instrument_index = keeper_.TryWatch(instrument.symbol);
  if (instrument_index) keeper_[*instrument_index].instrument = instrument;
  return instrument_index;
}

void Tracker::OnListedExpiry(const ListedExpiry& expiry) noexcept {
  if (!schedule_.Learn(expiry)) return;
  sink_.Post(expiry);
  keeper_.Replan();
}

void Tracker::OnChannel(InstrumentIndex instrument_index, ChannelIndex channel) noexcept {
  Subject& subject = keeper_[instrument_index];
  subject.channel = channel;
  keeper_[channel].alarm = kMinTime;
  for (const Hole& hole : keeper_[channel].holes) Doubt(subject, hole);
}

void Tracker::OnJoin(ChannelIndex channel, Timestamp complete_from) noexcept {
  keeper_[channel].complete_from = complete_from;
}

void Tracker::OnHole(ChannelIndex channel, const Hole& hole) noexcept {
  keeper_.Approach(hole.span.to);
  keeper_[channel].Add(hole);
  for (Subject& subject : keeper_.Subjects()) {
    if (subject.channel == channel) Doubt(subject, hole);
  }
}

void Tracker::Doubt(Subject& subject, const Hole& hole) noexcept {
  if (!subject.doubt_from) subject.doubt_from = hole.span.from;
  for (const Slot slot : subject.slots) {
    keeper_[slot].Doubt(hole);
    keeper_.PostIfChanged(keeper_[slot]);
  }
}

void Tracker::OnHolesSettled(InstrumentIndex instrument_index, bool touched) noexcept {
  Subject& subject = keeper_[instrument_index];
  if (touched && !subject.unknown_from) subject.unknown_from = subject.doubt_from;
  subject.doubt_from.reset();
  for (const Slot slot : subject.slots) {
    keeper_[slot].SettleDoubts(touched);
    keeper_.PostIfChanged(keeper_[slot]);
  }
}

void Tracker::OnMissed(InstrumentIndex instrument_index, Span span) noexcept {
  Subject& subject = keeper_[instrument_index];
  if (span.to != kMaxTime) keeper_.Approach(span.to);
  subject.unknown_from = std::min(span.from, subject.unknown_from.value_or(span.from));
  Flag(subject, span, &Flaws::missed);
}

void Tracker::Flag(const Subject& subject, Span span, bool Flaws::*flaw) noexcept {
  for (const Slot slot : subject.slots) {
    Observation& observation = keeper_[slot];
    if (span.Overlaps(observation.window)) observation.evidence.flaws.*flaw = true;
    keeper_.PostIfChanged(observation);
  }
}

Timestamp Tracker::ProvenFor(const Subject& subject) noexcept {
  return keeper_[*subject.channel].proven;
}

void Tracker::OnTrade(InstrumentIndex instrument_index, const Trade& trade, TradeId id) noexcept {
  keeper_.Approach(trade.time);
  const Subject& subject = keeper_[instrument_index];
  const Timestamp proven = ProvenFor(subject);
  bool counted = false;
  for (const Slot slot : subject.slots) {
    Observation& observation = keeper_[slot];
    const bool inside = observation.window.Contains(trade.time);
    if (observation.IsOpen()) [[likely]] {
      batch_.Add(TradeEvent(slot, trade));
      counted = counted || inside;
    }
    // A trade from the past may have missed its window, or bear a wrong time that misplaces it.
    const bool misplaced =
        trade.time + kSlack < proven && inside != observation.window.Contains(proven);
    if (misplaced || (inside && !observation.IsOpen())) [[unlikely]] {
      observation.evidence.flaws.disorder = true;
      keeper_.PostIfChanged(observation);
    }
  }
  if (counted) ledger_.Record(instrument_index, trade, id);
  if (tick_log_.IsOn()) Note(subject, {trade, id});
}

void Tracker::OnExcludedTrade(InstrumentIndex instrument_index, const Trade& trade,
                              TradeId id) noexcept {
  if (tick_log_.IsOn()) Note(keeper_[instrument_index], {trade, id, TradeFate::kNoAggressor});
}

void Tracker::Note(const Subject& subject, RecordedTrade noted) noexcept {
  const Span near{noted.trade.time - WindowTicks::kMargin, noted.trade.time + WindowTicks::kMargin};
  const TradeFate fate = noted.fate;
  for (const Slot slot : subject.slots) {
    noted.fate = keeper_[slot].IsOpen() ? fate : TradeFate::kTooLate;
    if (near.Overlaps(keeper_[slot].window)) tick_log_.Note(slot, noted);
  }
}

void Tracker::OnResentTrade(InstrumentIndex instrument_index, const Trade& trade,
                            TradeId id) noexcept {
  keeper_.Approach(trade.time);
  if (ledger_.Find(instrument_index, {Correction::Kind::kCancel, id, trade}).entry != nullptr)
    return;
  Flag(keeper_[instrument_index], {trade.time, trade.time}, &Flaws::unmatched);
}

void Tracker::OnCorrection(InstrumentIndex instrument_index,
                           const Correction& correction) noexcept {
  const Timestamp time = correction.trade.time;
  keeper_.Approach(time);
  const TradeLedger::Match match = ledger_.Find(instrument_index, correction);
  if (match.entry == nullptr && !match.uncertain) return;

  const bool is_cancel = correction.kind == Correction::Kind::kCancel;
  const Trade original = match.entry != nullptr ? match.entry->trade : correction.trade;
  const Trade adjusted{original.time, correction.trade.price, correction.trade.size,
                       original.fills};
  for (const Slot slot : keeper_[instrument_index].slots) {
    Observation& observation = keeper_[slot];
    const Window window = observation.window;
    if (match.uncertain ? time < window.start : !window.Contains(original.time)) continue;

    if (time >= window.end || !schedule_.Rules().assumptions.corrections) {
      ++observation.evidence.unapplied_corrections;
      tick_log_.Note(slot, RecordedTrade{correction.trade, correction.id, TradeFate::kUnapplied});
    } else if (match.uncertain) {
      observation.evidence.flaws.unmatched = true;
    } else if (!observation.IsOpen()) {
      observation.evidence.flaws.disorder = true;
    } else {
      batch_.Add(RetractEvent(slot, original));
      tick_log_.Note(slot, RecordedTrade{original, correction.id,
                                         is_cancel ? TradeFate::kCancelled : TradeFate::kAdjusted});
      if (!is_cancel) {
        batch_.Add(TradeEvent(slot, adjusted));
        tick_log_.Note(slot, RecordedTrade{adjusted, correction.id});
      }
    }
    keeper_.Post(observation);
  }
  if (match.entry != nullptr) *match.entry = {adjusted, correction.id, instrument_index, is_cancel};
}

void Tracker::OnTop(InstrumentIndex instrument_index, Timestamp time,
                    const std::optional<Quote>& top) noexcept {
  keeper_.Approach(time);
  Subject& subject = keeper_[instrument_index];
  const Timestamp proven = ProvenFor(subject);
  // A book that was empty all along is told of only when its instrument first turns up.
  const bool is_hindsight = subject.unknown_from && top == Quote{};
  if ((time < subject.top_time || time + kSlack < proven) && !is_hindsight) [[unlikely]] {
    Flag(subject, {time, std::max(proven, subject.top_time)}, &Flaws::book_unknown);
  }
  time = std::max(time, subject.top_time);

  if (!top) {
    if (!subject.unknown_from) subject.unknown_from = time;
  } else if (const auto from = std::exchange(subject.unknown_from, std::nullopt)) [[unlikely]] {
    Flag(subject, {*from, time - Duration{1}}, &Flaws::book_unknown);
  }
  subject.top = top.value_or(Quote{});
  subject.top_time = time;
  for (const Slot slot : subject.slots) {
    Observation& observation = keeper_[slot];
    if (observation.IsOpen()) [[likely]] {
      batch_.Add(QuoteEvent(slot, time, subject.top));
      tick_log_.Note(slot, TimedQuote{time, subject.top});
    } else if (time < observation.window.end && !is_hindsight) {
      observation.evidence.flaws.book_unknown = true;
      keeper_.PostIfChanged(observation);
    }
  }
}

void Tracker::OnReferencePrice(InstrumentIndex instrument_index,
                               const ReferencePrice& price) noexcept {
  keeper_.Approach(price.time);
  const Subject& subject = keeper_[instrument_index];
  if (price.kind != ReferencePrice::Kind::kFixing) {
    const Decimal value = subject.instrument->Conventional(price.price);
    sink_.Post(Settlement{.symbol = subject.symbol,
                          .date = price.date.value_or(schedule_.Rules().chicago.DateOf(price.time)),
                          .price = value.Trimmed(subject.instrument->tick.Places()),
                          .is_final = price.kind == ReferencePrice::Kind::kFinalSettlement});
    return;
  }
  // The message names a date but no window, so it belongs to the one that ended last.
  Observation* owner = nullptr;
  for (const Slot slot : subject.slots) {
    Observation& observation = keeper_[slot];
    const FixingPlan& plan = observation.evidence.plan;
    if (Window{plan.window.end, plan.window.end + kPublishedWithin}.Contains(price.time) &&
        price.date.value_or(plan.date) == plan.date &&
        (owner == nullptr || observation.window.end > owner->window.end)) {
      owner = &observation;
    }
  }
  if (owner == nullptr || (price.from_snapshot && !MayRestate(subject, *owner))) return;
  owner->evidence.published = price.price;
  keeper_.Post(*owner);
}

// A snapshot repeats the day's last fixing, which until CME's next is that of an earlier window.
bool Tracker::MayRestate(const Subject& subject, const Observation& owner) noexcept {
  const auto is_earlier = [&](Slot slot) {
    const Observation& other = keeper_[slot];
    return other.evidence.plan.date == owner.evidence.plan.date &&
           other.window.end < owner.window.end;
  };
  const auto& windows = owner.evidence.plan.rule->windows;
  const Timestamp first_end =
      owner.evidence.plan.rule->zone.At(owner.evidence.plan.date, windows.front().end);
  return !owner.evidence.published && owner.evidence.plan.window.end <= first_end &&
         std::none_of(subject.slots.begin(), subject.slots.end(), is_earlier);
}

void Tracker::OnHalt(InstrumentIndex instrument_index, Timestamp time) noexcept {
  keeper_.Approach(time);
  for (const Slot slot : keeper_[instrument_index].slots) {
    if (keeper_[slot].window.Contains(time)) keeper_[slot].evidence.halted = time;
  }
}

}  // namespace fxfix
