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
                 std::size_t ledger_capacity, std::size_t tape_capacity)
    : schedule_(schedule),
      sink_(sink),
      batch_(engine),
      ledger_(ledger_capacity),
      tape_(tape_capacity),
      keeper_(schedule, batch_, ledger_, tape_, sink) {}

std::optional<Watch> Tracker::OnDefinition(const Instrument& instrument) noexcept {
  if (!schedule_.Wants(instrument.symbol)) return std::nullopt;
  const auto watch = keeper_.TryWatch(instrument.symbol);
  if (watch) keeper_[*watch].instrument = instrument;
  return watch;
}

void Tracker::OnListedExpiry(const ListedExpiry& expiry) noexcept {
  if (!schedule_.Learn(expiry)) return;
  sink_.Post(expiry);
  keeper_.Replan();
}

void Tracker::OnLane(Watch watch, Lane lane) noexcept {
  Subject& subject = keeper_[watch];
  subject.lane = lane;
  keeper_[lane].alarm = kDawnOfTime;
  for (const Hole& hole : keeper_[lane].holes) Doubt(subject, hole);
}

void Tracker::OnJoin(Lane lane, Timestamp complete_from) noexcept {
  keeper_[lane].complete_from = complete_from;
}

void Tracker::OnHole(Lane lane, const Hole& hole) noexcept {
  keeper_.Approach(hole.span.to);
  keeper_[lane].Add(hole);
  for (Subject& subject : keeper_.Subjects()) {
    if (subject.lane == lane) Doubt(subject, hole);
  }
}

void Tracker::Doubt(Subject& subject, const Hole& hole) noexcept {
  if (!subject.doubt_from) subject.doubt_from = hole.span.from;
  for (const Slot slot : subject.slots) {
    keeper_[slot].Doubt(hole);
    keeper_.PostIfChanged(keeper_[slot]);
  }
}

void Tracker::OnHolesSettled(Watch watch, bool touched) noexcept {
  Subject& subject = keeper_[watch];
  if (touched && !subject.unknown_from) subject.unknown_from = subject.doubt_from;
  subject.doubt_from.reset();
  for (const Slot slot : subject.slots) {
    keeper_[slot].SettleDoubts(touched);
    keeper_.PostIfChanged(keeper_[slot]);
  }
}

void Tracker::OnMissed(Watch watch, Span span) noexcept {
  Subject& subject = keeper_[watch];
  if (span.to != kEndOfTime) keeper_.Approach(span.to);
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
  return keeper_[*subject.lane].proven;
}

void Tracker::OnTrade(Watch watch, const Trade& trade, TradeId id) noexcept {
  keeper_.Approach(trade.time);
  const Subject& subject = keeper_[watch];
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
  if (counted) ledger_.Record(watch, trade, id);
  if (tape_.IsOn()) Note(subject, {trade, id});
}

void Tracker::OnExcludedTrade(Watch watch, const Trade& trade, TradeId id) noexcept {
  if (tape_.IsOn()) Note(keeper_[watch], {trade, id, TradeFate::kNoAggressor});
}

void Tracker::Note(const Subject& subject, NotedTrade noted) noexcept {
  const Span near{noted.trade.time - Trail::kMargin, noted.trade.time + Trail::kMargin};
  const TradeFate fate = noted.fate;
  for (const Slot slot : subject.slots) {
    noted.fate = keeper_[slot].IsOpen() ? fate : TradeFate::kTooLate;
    if (near.Overlaps(keeper_[slot].window)) tape_.Note(slot, noted);
  }
}

void Tracker::OnResentTrade(Watch watch, const Trade& trade, TradeId id) noexcept {
  keeper_.Approach(trade.time);
  if (ledger_.Find(watch, {Correction::Kind::kCancel, id, trade}).entry != nullptr) return;
  Flag(keeper_[watch], {trade.time, trade.time}, &Flaws::unmatched);
}

void Tracker::OnCorrection(Watch watch, const Correction& correction) noexcept {
  const Timestamp time = correction.trade.time;
  keeper_.Approach(time);
  const TradeLedger::Match match = ledger_.Find(watch, correction);
  if (match.entry == nullptr && !match.uncertain) return;

  const bool is_cancel = correction.kind == Correction::Kind::kCancel;
  const Trade original = match.entry != nullptr ? match.entry->trade : correction.trade;
  const Trade adjusted{original.time, correction.trade.price, correction.trade.size,
                       original.fills};
  for (const Slot slot : keeper_[watch].slots) {
    Observation& observation = keeper_[slot];
    const Window window = observation.window;
    if (match.uncertain ? time < window.start : !window.Contains(original.time)) continue;

    if (time >= window.end || !schedule_.Rules().assumptions.corrections) {
      ++observation.evidence.unapplied_corrections;
      tape_.Note(slot, NotedTrade{correction.trade, correction.id, TradeFate::kUnapplied});
    } else if (match.uncertain) {
      observation.evidence.flaws.unmatched = true;
    } else if (!observation.IsOpen()) {
      observation.evidence.flaws.disorder = true;
    } else {
      batch_.Add(RetractEvent(slot, original));
      tape_.Note(slot, NotedTrade{original, correction.id,
                                  is_cancel ? TradeFate::kCancelled : TradeFate::kAdjusted});
      if (!is_cancel) {
        batch_.Add(TradeEvent(slot, adjusted));
        tape_.Note(slot, NotedTrade{adjusted, correction.id});
      }
    }
    keeper_.Post(observation);
  }
  if (match.entry != nullptr) *match.entry = {adjusted, correction.id, watch, is_cancel};
}

void Tracker::OnTop(Watch watch, Timestamp time, const std::optional<Quote>& top) noexcept {
  keeper_.Approach(time);
  Subject& subject = keeper_[watch];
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
      tape_.Note(slot, TimedQuote{time, subject.top});
    } else if (time < observation.window.end && !is_hindsight) {
      observation.evidence.flaws.book_unknown = true;
      keeper_.PostIfChanged(observation);
    }
  }
}

void Tracker::OnReferencePrice(Watch watch, const ReferencePrice& price) noexcept {
  keeper_.Approach(price.time);
  const Subject& subject = keeper_[watch];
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

void Tracker::OnHalt(Watch watch, Timestamp time) noexcept {
  keeper_.Approach(time);
  for (const Slot slot : keeper_[watch].slots) {
    if (keeper_[slot].window.Contains(time)) keeper_[slot].evidence.halted = time;
  }
}

}  // namespace fxfix
