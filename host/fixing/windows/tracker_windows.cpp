#include "host/fixing/windows/tracker.hpp"

#include <algorithm>

namespace fxfix {
namespace {

using std::chrono::hours;
using Phase = TrackedWindow::Phase;

constexpr Duration kReviewPeriod = hours{1};
constexpr Duration kPlanAhead = hours{2};
// An input whose time jumps over a window touches it only if it has a packet this close to it.
constexpr Duration kNear = hours{1};
// For this long, a late correction, CME's own fixing or a cleared hole can revise the evidence.
constexpr Duration kRetention = hours{14};

// Two of the feed's heartbeats.
constexpr Duration kOverdueAfter = std::chrono::seconds{60};

// Nothing if the window has not begun by either the feed or the clock.
std::optional<Stage> TryStageAt(const TrackedWindow& tracked, Timestamp clock) noexcept {
  const Window window = tracked.evidence.plan.window;
  const bool has_begun = tracked.phase == Phase::kBegun ? tracked.touched : clock >= window.start;
  if (!has_begun) return std::nullopt;
  if (clock < window.end) return Stage::kOpen;
  return clock < window.end + kOverdueAfter ? Stage::kEnded : Stage::kOverdue;
}

// A source without trades has no edges to check. The caller sets that flaw.
void CheckCoverage(const Coverage& coverage, Window window, Flaws& flaws) noexcept {
  if (const auto& trades = coverage.trades) {
    if (trades->span.from > window.start) flaws.complete_from = trades->span.from;
    if (trades->span.to < window.end) flaws.proven_until = trades->span.to;
    flaws.vendor_gap |= trades->has_gap;
    flaws.disorder |= trades->is_disordered;
    flaws.repeated |= trades->has_repeats;
    flaws.disputed |= trades->is_disputed;
    flaws.silence |= trades->is_silent;
  }
  // A quote, not the span, shows that the order book is known at the start.
  const auto& quotes = coverage.quotes;
  flaws.book_unknown |= !quotes || quotes->has_gap || quotes->is_disordered ||
                        quotes->is_disputed || quotes->is_silent || quotes->span.to < window.end;
}

}  // namespace

std::optional<InstrumentIndex> Tracker::TryTrack(Symbol symbol) noexcept {
  std::size_t index = 0;
  while (index < instruments_.size() && instruments_[index].symbol != symbol) ++index;
  if (index == kMaxInstruments) return std::nullopt;
  if (index == instruments_.size()) instruments_.Append().symbol = symbol;
  return static_cast<InstrumentIndex>(index);
}

void Tracker::Review(Timestamp time) noexcept {
  Retire(time);
  const Date today = schedule_.Rules().chicago.DateOf(time);
  for (const int offset : {-1, 0, 1}) {
    for (const FixingPlan& plan : schedule_.Plan(today + std::chrono::days{offset})) {
      const Window window = plan.window;
      const bool is_due = window.start < time + kPlanAhead && window.end + kNear > time &&
                          window.start >= planned_until_;
      const auto slot = is_due ? TryOpen(plan) : std::nullopt;
      if (slot) PassOnQuote(*slot, (*this)[(*this)[*slot].index]);
    }
  }
  planned_until_ = time + kPlanAhead;
  next_review_ = time + kReviewPeriod;
  for (ChannelProgress& progress : channels_) progress.wake_at = kMinTime;
}

void Tracker::Need(Date date, Symbol symbol) noexcept {
  if (schedule_.Need(date, symbol)) Replan();
}

void Tracker::Replan() noexcept {
  if (latest_ == kMinTime) return;
  planned_until_ = kMinTime;
  Review(latest_);
}

std::optional<Slot> Tracker::TryOpen(const FixingPlan& plan) noexcept {
  const auto index = TryTrack(plan.symbol);
  if (index) {
    for (const Slot slot : (*this)[*index].slots) {
      FixingPlan& planned = (*this)[slot].evidence.plan;
      if (planned.Key() != plan.Key()) continue;
      if (plan.asked_for && !planned.asked_for) {
        planned = plan;
        (*this)[slot].previewed.reset();
        Post((*this)[slot]);
      }
      return std::nullopt;
    }
  }
  const auto is_free = [](const TrackedWindow& other) { return other.phase == Phase::kFree; };
  const auto slot =
      static_cast<Slot>(std::find_if(windows_.begin(), windows_.end(), is_free) - windows_.begin());
  if (!index || (*this)[*index].slots.Full() || IndexOf(slot) == kSlotCount) {
    outbox.Post(Evidence{.plan = plan,
                         .instrument = index ? (*this)[*index].definition : std::nullopt,
                         .flaws = {.no_room = true}});
    return std::nullopt;
  }
  if (IndexOf(slot) == windows_.size()) windows_.Append();

  const Window window = schedule_.AsCounted(plan.window);
  const bool is_late = latest_ >= window.start;
  planned_late_ = planned_late_ || is_late;
  (*this)[slot] = {.window = window,
                   .phase = Phase::kPlanned,
                   .index = *index,
                   .needs_last_trade = plan.rule->Uses(Method::kLastTrade),
                   .limits_spread = plan.rule->max_spread_ticks.has_value(),
                   .evidence = {.plan = plan, .flaws = {.missed = is_late}}};
  (*this)[*index].slots.Append(slot);
  batch_.Add(OpenEvent(slot, window));
  if (card_ != nullptr) OpenOnCard(slot);
  tick_log.Log(slot, LoggedTick::Opened{plan.Key(), plan.date, window});
  return slot;
}

void Tracker::Retire(Timestamp time) noexcept {
  // A begun window that time has only now jumped over stays open, for its channel to prove.
  const auto is_old = [&](const TrackedWindow& tracked) {
    return tracked.window.end + kRetention < (tracked.IsOpen() ? latest_ : time);
  };
  CloseIf(is_old);

  Timestamp oldest_start = time;
  for (std::size_t index = 0; index < windows_.size(); ++index) {
    TrackedWindow& tracked = windows_[index];
    if (tracked.phase == Phase::kFree) continue;
    if (!is_old(tracked)) {
      oldest_start = std::min(oldest_start, tracked.window.start);
      continue;
    }
    tracked.phase = Phase::kFree;
    (*this)[tracked.index].slots.Remove(static_cast<Slot>(index));
  }
  ledger_.ForgetBefore(oldest_start);
  dropped_.EraseIf([&](const DroppedTrade& dropped) { return dropped.trade.time < oldest_start; });
}

void Tracker::Wake(ChannelIndex channel, Timestamp time) noexcept {
  PlanUpTo(time);
  Timestamp before = kMinTime;
  for (const ChannelProgress& progress : channels_) before = std::max(before, progress.proven);
  for (TrackedWindow& tracked : windows_) {
    const Window window = tracked.window;
    if (tracked.phase != Phase::kPlanned || time < window.start) continue;
    tracked.phase = Phase::kBegun;
    const bool is_near = before + kNear > window.start || time < window.end + kNear;
    tracked.touched = tracked.touched || time < window.end || (before != kMinTime && is_near);
  }

  ChannelProgress& progress = (*this)[channel];
  progress.proven = std::max(progress.proven, time);
  const auto is_on_channel = [&](const TrackedWindow& tracked) {
    return (*this)[tracked.index].channel == channel;
  };
  CloseIf([&](const TrackedWindow& tracked) {
    return is_on_channel(tracked) && time >= tracked.window.end;
  });

  progress.wake_at = next_review_;
  for (const TrackedWindow& tracked : windows_) {
    if (tracked.phase == Phase::kPlanned) {
      progress.wake_at = std::min(progress.wake_at, tracked.window.start);
    } else if (tracked.phase == Phase::kBegun && is_on_channel(tracked)) {
      progress.wake_at = std::min(progress.wake_at, tracked.window.end);
    }
  }
}

void Tracker::Finish() noexcept {
  CloseIf([](const TrackedWindow& /*unused*/) { return true; });
}

template <typename Predicate>
std::span<const SlotSums> Tracker::ReadIf(Predicate is_chosen) noexcept {
  for (std::size_t index = 0; index < windows_.size(); ++index) {
    const TrackedWindow& tracked = windows_[index];
    if (tracked.IsOpen() && is_chosen(tracked))
      batch_.AddRead(static_cast<Slot>(index), QuotedUntil(tracked));
  }
  return batch_.TakeAnswers();
}

// The last quote is known to be valid only up to the end of its source's coverage.
Timestamp Tracker::QuotedUntil(const TrackedWindow& tracked) noexcept {
  const TrackedInstrument& instrument = (*this)[tracked.index];
  Timestamp until = instrument.channel ? (*this)[*instrument.channel].proven : kMinTime;
  if (const auto& stated_coverage = tracked.stated_coverage)
    until = stated_coverage->quotes ? stated_coverage->quotes->span.to : tracked.window.end;
  return std::max(until, instrument.top_time);
}

void Tracker::Fill(Evidence& evidence, const TrackedWindow& tracked,
                   const SlotSums& sums) noexcept {
  evidence.sums = sums;
  evidence.engine = batch_.SummedBy();
  evidence.lacks_sums = !evidence.engine;
  evidence.flaws.ticks_lost = evidence.lacks_sums && !tick_log.HasKeptAll(sums.slot);
  evidence.read_at = std::min(QuotedUntil(tracked), tracked.window.end);
  TrackedInstrument& instrument = (*this)[tracked.index];
  instrument.NoteStatus(kMaxTime, tracked.window, evidence);
  instrument.NoteReset(kMaxTime, tracked.window, evidence);
  evidence.market_price = instrument.PriceNear(tracked.window);
  instrument.is_price_awaited |= !evidence.market_price;
  Flaws& flaws = evidence.flaws;
  const auto channel = instrument.channel;
  if (!channel) {
    flaws.never_seen = true;
  } else if (tracked.stated_coverage) {
    flaws.no_trades = !tracked.stated_coverage->trades;
    CheckCoverage(*tracked.stated_coverage, tracked.window, flaws);
  } else if (const ChannelProgress& progress = (*this)[*channel]; progress.complete_from) {
    // A channel's quotes have no extent of their own: OnQuote says when the book is unknown.
    CheckCoverage({.trades = Coverage::Extent{{*progress.complete_from, progress.proven}},
                   .quotes = Coverage::Extent{{kMinTime, kMaxTime}}},
                  tracked.window, flaws);
    if (evidence.last_trade && evidence.last_trade->time < *progress.complete_from)
      evidence.last_trade.reset();
  } else {
    flaws.channel_absent = true;
  }
}

template <typename Predicate>
void Tracker::CloseIf(Predicate is_over) noexcept {
  for (const SlotSums& sums : ReadIf(is_over)) {
    TrackedWindow& tracked = (*this)[sums.slot];
    if (const auto number = (*this)[tracked.index].disputed_definition) {
      Contradictions found{.disputed_packet = *number};
      found.Add(&Flaws::disputed);
      AddContradictions(tracked, found);
    }
    tracked.phase = Phase::kClosed;
    if (card_ != nullptr) AttachOnCard(tracked.index);
    Fill(tracked.evidence, tracked, sums);
    Post(tracked);
  }
}

Timestamp Tracker::Preview(Timestamp clock, bool all) noexcept {
  Timestamp next = kMaxTime;
  const auto needs_preview = [&](const TrackedWindow& tracked) {
    const Window window = tracked.evidence.plan.window;
    for (const Timestamp edge : {window.start, window.end, window.end + kOverdueAfter}) {
      if (edge > clock) next = std::min(next, edge);
    }
    const auto stage = TryStageAt(tracked, clock);
    return stage && (stage != tracked.previewed || (all && stage != Stage::kOverdue));
  };
  for (const SlotSums& sums : ReadIf(needs_preview)) {
    TrackedWindow& tracked = (*this)[sums.slot];
    const TrackedInstrument& instrument = (*this)[tracked.index];
    tracked.previewed = TryStageAt(tracked, clock);
    // A window that has been previewed must get a result, whatever the feed does.
    tracked.touched = true;

    Evidence evidence = tracked.evidence;
    evidence.stage = *tracked.previewed;
    evidence.instrument = instrument.definition;
    evidence.flaws = tracked.FlawsNow(instrument);
    Fill(evidence, tracked, sums);
    if (evidence.stage == Stage::kOpen) evidence.flaws.proven_until.reset();
    if (evidence.stage == Stage::kOverdue) tick_log.Log(sums.slot, LoggedTick::Overdue{});
    outbox.Post(evidence);
  }
  return next;
}

void Tracker::Post(TrackedWindow& tracked) noexcept {
  if (tracked.phase != Phase::kClosed || !tracked.touched) return;
  const TrackedInstrument& instrument = (*this)[tracked.index];
  if (!tracked.evidence.instrument) tracked.evidence.instrument = instrument.definition;
  const Flaws flaws = tracked.FlawsNow(instrument);
  if (flaws.dropped && !tracked.evidence.flaws.dropped) return Contradict(tracked, &Flaws::dropped);
  Evidence evidence = tracked.evidence;
  evidence.flaws = tracked.posted_flaws = flaws;
  outbox.Post(evidence);
}

void Tracker::PostIfChanged(TrackedWindow& tracked) noexcept {
  if (tracked.phase == Phase::kClosed &&
      tracked.FlawsNow((*this)[tracked.index]) != tracked.posted_flaws) {
    Post(tracked);
  }
}

std::optional<Window> Tracker::TryFindWindow(Span span) const noexcept {
  std::optional<Window> earliest;
  for (const TrackedWindow& tracked : windows_) {
    const Window window = tracked.evidence.plan.window;
    if (tracked.phase == Phase::kFree || !span.Overlaps(window)) continue;
    if (!earliest || window.start < earliest->start) earliest = window;
  }
  return earliest;
}

std::optional<Span> Tracker::Covered() const noexcept {
  Timestamp from = kMaxTime;
  for (const ChannelProgress& progress : channels_)
    from = std::min(from, progress.complete_from.value_or(from));
  if (from == kMaxTime) return std::nullopt;
  return Span{from, std::max(from, latest_)};
}

}  // namespace fxfix
