#include "host/fixing/windows/window_keeper.hpp"

#include <algorithm>

namespace fxfix {
namespace {

using std::chrono::hours;
using Phase = Observation::Phase;

constexpr Duration kReviewPeriod = hours{1};
constexpr Duration kPlanAhead = hours{2};
// An input that leaps over a window touches it only if it has a packet this near.
constexpr Duration kNear = hours{1};
// Until then a late correction, CME's own fixing or a hole cleared can still revise the evidence.
constexpr Duration kRetention = hours{14};

// Two of the feed's heartbeats.
constexpr Duration kOverdueAfter = std::chrono::seconds{60};

// Nothing if the window has yet to begin, by the feed and by the clock.
std::optional<Stage> TryStageAt(const Observation& observation, Timestamp clock) noexcept {
  const Window window = observation.evidence.plan.window;
  const bool has_begun =
      observation.phase == Phase::kBegun ? observation.touched : clock >= window.start;
  if (!has_begun) return std::nullopt;
  if (clock < window.end) return Stage::kOpen;
  return clock < window.end + kOverdueAfter ? Stage::kEnded : Stage::kOverdue;
}

}  // namespace

std::optional<InstrumentIndex> WindowKeeper::TryWatch(Symbol symbol) noexcept {
  std::size_t index = 0;
  while (index < subjects_.size() && subjects_[index].symbol != symbol) ++index;
  if (index == kMaxInstruments) return std::nullopt;
  if (index == subjects_.size()) subjects_.Append().symbol = symbol;
  return static_cast<InstrumentIndex>(index);
}

void WindowKeeper::Review(Timestamp time) noexcept {
  Retire(time);
  const Date today = schedule_.Rules().chicago.DateOf(time);
  for (const int offset : {-1, 0, 1}) {
    for (const FixingPlan& plan : schedule_.Plan(today + std::chrono::days{offset})) {
      const Window window = plan.window;
      if (window.start < time + kPlanAhead && window.end + kNear > time &&
          window.start >= planned_until_) {
        Open(plan);
      }
    }
  }
  planned_until_ = time + kPlanAhead;
  next_review_ = time + kReviewPeriod;
  for (Coverage& coverage : channels_) coverage.alarm = kMinTime;
}

void WindowKeeper::Replan() noexcept {
  if (latest_ == kMinTime) return;
  planned_until_ = kMinTime;
  Review(latest_);
}

void WindowKeeper::Open(const FixingPlan& plan) noexcept {
  const auto instrument_index = TryWatch(plan.symbol);
  if (instrument_index) {
    for (const Slot slot : (*this)[*instrument_index].slots) {
      FixingPlan& planned = (*this)[slot].evidence.plan;
      if (planned.window != plan.window) continue;
      if (plan.asked_for && !planned.asked_for) {
        planned = plan;
        (*this)[slot].previewed.reset();
        Post((*this)[slot]);
      }
      return;
    }
  }
  const auto is_free = [](const Observation& other) { return other.phase == Phase::kFree; };
  const auto index = static_cast<std::size_t>(
      std::find_if(observations_.begin(), observations_.end(), is_free) - observations_.begin());
  if (!instrument_index || (*this)[*instrument_index].slots.Full() || index == kSlotCount) {
    sink_.Post(Evidence{
        .plan = plan,
        .instrument = instrument_index ? (*this)[*instrument_index].instrument : std::nullopt,
        .flaws = {.no_room = true}});
    return;
  }
  if (index == observations_.size()) observations_.Append();

  const auto slot = static_cast<Slot>(index);
  const Window window = schedule_.AsCounted(plan.window);
  const bool is_late = latest_ >= window.start;
  planned_late_ = planned_late_ || is_late;
  (*this)[slot] = {.window = window,
                   .phase = Phase::kPlanned,
                   .instrument_index = *instrument_index,
                   .evidence = {.plan = plan, .flaws = {.missed = is_late}}};
  Subject& subject = (*this)[*instrument_index];
  subject.slots.Append(slot);
  batch_.Add(OpenEvent(slot, window));
  batch_.Add(QuoteEvent(slot, subject.top_time, subject.top));
  tick_log_.Note(slot, LoggedTick::Opened{plan.symbol, plan.date, plan.window, window});
  tick_log_.Note(slot, TimedQuote{subject.top_time, subject.top});
}

void WindowKeeper::Retire(Timestamp time) noexcept {
  // A window that was begun and has only now been leapt over is left for its lane to prove.
  const auto is_old = [&](const Observation& observation) {
    return observation.window.end + kRetention < (observation.IsOpen() ? latest_ : time);
  };
  CloseIf(is_old);

  Timestamp oldest_start = time;
  for (std::size_t index = 0; index < observations_.size(); ++index) {
    Observation& observation = observations_[index];
    if (observation.phase == Phase::kFree) continue;
    if (!is_old(observation)) {
      oldest_start = std::min(oldest_start, observation.window.start);
      continue;
    }
    observation.phase = Phase::kFree;
    auto& slots = (*this)[observation.instrument_index].slots;
    slots.Erase(static_cast<std::size_t>(
        std::find(slots.begin(), slots.end(), static_cast<Slot>(index)) - slots.begin()));
  }
  ledger_.ForgetBefore(oldest_start);
}

void WindowKeeper::Wake(ChannelIndex channel, Timestamp time) noexcept {
  Approach(time);
  Timestamp before = kMinTime;
  for (const Coverage& coverage : channels_) before = std::max(before, coverage.proven);
  for (Observation& observation : observations_) {
    const Window window = observation.window;
    if (observation.phase != Phase::kPlanned || time < window.start) continue;
    observation.phase = Phase::kBegun;
    const bool is_near = before + kNear > window.start || time < window.end + kNear;
    observation.touched =
        observation.touched || time < window.end || (before != kMinTime && is_near);
  }

  Coverage& coverage = (*this)[channel];
  coverage.proven = std::max(coverage.proven, time);
  const auto is_on_channel = [&](const Observation& observation) {
    return (*this)[observation.instrument_index].channel == channel;
  };
  CloseIf([&](const Observation& observation) {
    return is_on_channel(observation) && time >= observation.window.end;
  });

  coverage.alarm = next_review_;
  for (const Observation& observation : observations_) {
    if (observation.phase == Phase::kPlanned) {
      coverage.alarm = std::min(coverage.alarm, observation.window.start);
    } else if (observation.phase == Phase::kBegun && is_on_channel(observation)) {
      coverage.alarm = std::min(coverage.alarm, observation.window.end);
    }
  }
}

void WindowKeeper::Finish() noexcept {
  CloseIf([](const Observation& /*unused*/) { return true; });
}

template <typename Predicate>
std::span<const SlotSums> WindowKeeper::ReadIf(Predicate is_chosen) noexcept {
  for (std::size_t index = 0; index < observations_.size(); ++index) {
    const Observation& observation = observations_[index];
    if (observation.IsOpen() && is_chosen(observation))
      batch_.AddRead(static_cast<Slot>(index), HeardUntil(observation));
  }
  return batch_.TakeAnswers();
}

// A quote is known to have stood only as long as its lane was heard.
Timestamp WindowKeeper::HeardUntil(const Observation& observation) noexcept {
  const Subject& subject = (*this)[observation.instrument_index];
  return std::max(subject.channel ? (*this)[*subject.channel].proven : kMinTime, subject.top_time);
}

void WindowKeeper::Fill(Evidence& evidence, const Observation& observation,
                        const SlotSums& sums) noexcept {
  const auto channel = (*this)[observation.instrument_index].channel;
  evidence.sums = sums;
  evidence.read_at = std::min(HeardUntil(observation), observation.window.end);
  evidence.flaws.never_seen = !channel;
  if (channel) (*this)[*channel].CheckEdges(observation.window, evidence.flaws);
}

template <typename Predicate>
void WindowKeeper::CloseIf(Predicate is_over) noexcept {
  for (const SlotSums& sums : ReadIf(is_over)) {
    Observation& observation = (*this)[sums.slot];
    observation.phase = Phase::kClosed;
    Fill(observation.evidence, observation, sums);
    Post(observation);
  }
}

Timestamp WindowKeeper::Preview(Timestamp clock, bool all) noexcept {
  Timestamp next = kMaxTime;
  const auto is_news = [&](const Observation& observation) {
    const Window window = observation.evidence.plan.window;
    for (const Timestamp edge : {window.start, window.end, window.end + kOverdueAfter}) {
      if (edge > clock) next = std::min(next, edge);
    }
    const auto stage = TryStageAt(observation, clock);
    return stage && (stage != observation.previewed || (all && stage != Stage::kOverdue));
  };
  for (const SlotSums& sums : ReadIf(is_news)) {
    Observation& observation = (*this)[sums.slot];
    const Subject& subject = (*this)[observation.instrument_index];
    observation.previewed = TryStageAt(observation, clock);
    // Whatever the feed says of a window that has been shown must be told.
    observation.touched = true;

    Evidence evidence = observation.evidence;
    evidence.stage = *observation.previewed;
    evidence.instrument = subject.instrument;
    evidence.flaws = observation.FlawsNow(subject);
    Fill(evidence, observation, sums);
    if (evidence.stage == Stage::kOpen) evidence.flaws.proven_until.reset();
    if (evidence.stage == Stage::kOverdue) tick_log_.Note(sums.slot, LoggedTick::Overdue{});
    sink_.Post(evidence);
  }
  return next;
}

void WindowKeeper::Post(Observation& observation) noexcept {
  if (observation.phase != Phase::kClosed || !observation.touched) return;
  const Subject& subject = (*this)[observation.instrument_index];
  if (!observation.evidence.instrument) observation.evidence.instrument = subject.instrument;
  Evidence evidence = observation.evidence;
  evidence.flaws = observation.posted_flaws = observation.FlawsNow(subject);
  sink_.Post(evidence);
}

void WindowKeeper::PostIfChanged(Observation& observation) noexcept {
  if (observation.phase == Phase::kClosed &&
      observation.FlawsNow((*this)[observation.instrument_index]) != observation.posted_flaws) {
    Post(observation);
  }
}

std::optional<Window> WindowKeeper::TryFindWindow(Span span) const noexcept {
  std::optional<Window> earliest;
  for (const Observation& observation : observations_) {
    const Window window = observation.evidence.plan.window;
    if (observation.phase == Phase::kFree || !span.Overlaps(window)) continue;
    if (!earliest || window.start < earliest->start) earliest = window;
  }
  return earliest;
}

std::optional<Span> WindowKeeper::Covered() const noexcept {
  Timestamp from = kMaxTime;
  for (const Coverage& coverage : channels_)
    from = std::min(from, coverage.complete_from.value_or(from));
  if (from == kMaxTime) return std::nullopt;
  return Span{from, std::max(from, latest_)};
}

}  // namespace fxfix
