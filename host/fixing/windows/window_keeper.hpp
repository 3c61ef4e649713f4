// The life of each window: planned into a slot, begun, closed once its lane proves its end,
// retired.
#pragma once

#include <array>
#include <optional>
#include <vector>

#include "host/fixing/windows/coverage.hpp"
#include "host/fixing/windows/event_batch.hpp"
#include "host/fixing/windows/tick_log.hpp"
#include "host/fixing/windows/tracked.hpp"
#include "host/fixing/windows/trade_ledger.hpp"

namespace fxfix {

class WindowKeeper {
 public:
  WindowKeeper(Schedule& schedule, EventBatch& batch, TradeLedger& ledger, TickLog& tick_log,
               EvidenceSink& sink)
      : schedule_(schedule), batch_(batch), ledger_(ledger), tick_log_(tick_log), sink_(sink) {}

  // Nothing once there are kMaxInstruments.
  [[nodiscard]] std::optional<InstrumentIndex> TryWatch(Symbol symbol) noexcept;
  Subject& operator[](InstrumentIndex instrument_index) noexcept {
    return subjects_[IndexOf(instrument_index)];
  }
  Observation& operator[](Slot slot) noexcept { return observations_[IndexOf(slot)]; }
  Coverage& operator[](ChannelIndex channel) noexcept { return channels_[IndexOf(channel)]; }
  [[nodiscard]] BoundedVector<Subject>& Subjects() noexcept { return subjects_; }

  // To be called before anything stamped `time` is applied, so that its windows have their slots.
  void Approach(Timestamp time) noexcept {
    if (time >= next_review_) [[unlikely]] {
      Review(time);
    }
    latest_ = std::max(latest_, time);
  }

  void Prove(ChannelIndex channel, Timestamp time) noexcept {
    Coverage& coverage = (*this)[channel];
    if (time >= coverage.alarm) [[unlikely]] {
      Wake(channel, time);
    } else {
      coverage.proven = std::max(coverage.proven, time);
      latest_ = std::max(latest_, time);
    }
  }

  // Posts how the open windows stand: those whose stage the clock has changed, or with `all` every
  // one. The clock closes no window and plans none. Returns when the next stage changes.
  Timestamp Preview(Timestamp clock, bool all) noexcept;

  void FlushEvents() noexcept { batch_.Hurry(); }

  // The schedule has changed.
  void Replan() noexcept;
  // Closes every window that has begun, proved or not.
  void Finish() noexcept;

  // Posts a closed window's evidence again: always, or only if its flaws have changed.
  void Post(Observation& observation) noexcept;
  void PostIfChanged(Observation& observation) noexcept;

  // From the first time that the input covers to the last; nothing if it had no incremental packet.
  [[nodiscard]] std::optional<Span> Covered() const noexcept;
  [[nodiscard]] Timestamp Latest() const noexcept { return latest_; }
  // The earliest planned window that the span overlaps.
  [[nodiscard]] std::optional<Window> TryFindWindow(Span span) const noexcept;
  // Whether a window was learnt of only after it had begun.
  [[nodiscard]] bool PlannedLate() const noexcept { return planned_late_; }

 private:
  void Review(Timestamp time) noexcept;
  void Open(const FixingPlan& plan) noexcept;
  void Retire(Timestamp time) noexcept;
  void Wake(ChannelIndex channel, Timestamp time) noexcept;
  template <typename Predicate>
  void CloseIf(Predicate is_over) noexcept;
  // The sums of each open window that is chosen. Valid until the next event.
  template <typename Predicate>
  [[nodiscard]] std::span<const SlotSums> ReadIf(Predicate is_chosen) noexcept;
  [[nodiscard]] Timestamp HeardUntil(const Observation& observation) noexcept;
  void Fill(Evidence& evidence, const Observation& observation, const SlotSums& sums) noexcept;

  Schedule& schedule_;
  EventBatch& batch_;
  TradeLedger& ledger_;
  TickLog& tick_log_;
  EvidenceSink& sink_;
  Timestamp latest_;
  Timestamp next_review_;
  Timestamp planned_until_;
  bool planned_late_ = false;
  BoundedVector<Subject> subjects_{kMaxInstruments};
  BoundedVector<Observation> observations_{kSlotCount};
  std::vector<Coverage> channels_{kMaxChannels};
};

}  // namespace fxfix
