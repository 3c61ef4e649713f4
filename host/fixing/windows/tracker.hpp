// Sends each market event to the slots of its instrument, and records what their windows may have
// missed. This is the last step of the packet path, and of reading a tick file.
#pragma once

#include <vector>

#include "host/fixing/windows/event_batch.hpp"
#include "host/fixing/windows/outbox.hpp"
#include "host/fixing/windows/tick_log.hpp"
#include "host/fixing/windows/tracked.hpp"
#include "host/fixing/windows/trade_ledger.hpp"

namespace fxfix {

struct TrackerOptions {
  std::size_t ledger_capacity = TradeLedger::kDefaultCapacity;
  std::size_t tick_log_capacity = 0;
  std::size_t max_searched = 16'384;  // bounds the time that one correction holds up a live feed
  // Plan windows from the schedule as time passes. If false, the source names them with OnCoverage.
  bool plans_windows = true;
};

// Hears of each contradiction as it is found, whether its window is open or closed.
class ContradictionTap : public Interface {
 public:
  // `found` holds all of that window's contradictions so far.
  virtual void OnContradictions(const FixingKey& key, Contradictions found) noexcept = 0;
};

class Tracker final : public MarketListener {
 public:
  Tracker(Schedule& schedule, Engine& engine, const TrackerOptions& options);

  std::optional<InstrumentIndex> OnDefinition(const Instrument& instrument) noexcept override;
  void OnListedExpiry(const ListedExpiry& expiry) noexcept override;
  void OnChannel(InstrumentIndex index, ChannelIndex channel) noexcept override;
  void OnCoverage(const FixingPlan& plan, const Coverage& coverage) noexcept override;
  void OnJoin(ChannelIndex channel, Timestamp complete_from) noexcept override;
  void OnProgress(ChannelIndex channel, Timestamp time) noexcept override;
  [[nodiscard]] Timestamp NextProgressDue(ChannelIndex channel) const noexcept override {
    return channels_[IndexOf(channel)].wake_at;
  }
  void OnHole(ChannelIndex channel, const Hole& hole) noexcept override;
  void OnHolesSettled(InstrumentIndex index, bool touched) noexcept override;
  void OnMissed(InstrumentIndex index, Span span) noexcept override;
  void OnDisputed(InstrumentIndex index, const DisputedPacket& packet) noexcept override;
  void OnDroppedTrade(InstrumentIndex index, const Trade& trade, TradeId id) noexcept override;
  void OnDroppedCorrection(InstrumentIndex index, const Correction& correction) noexcept override;
  void OnTrade(InstrumentIndex index, const Trade& trade, TradeId id) noexcept override;
  void OnExcludedTrade(InstrumentIndex index, const Trade& trade, TradeId id) noexcept override;
  void OnResentTrade(InstrumentIndex index, const Trade& trade, TradeId id) noexcept override;
  void OnCorrection(InstrumentIndex index, const Correction& correction) noexcept override;
  void OnQuote(InstrumentIndex index, Timestamp time,
               const std::optional<Quote>& top) noexcept override;
  void OnReferencePrice(InstrumentIndex index, const ReferencePrice& price) noexcept override;
  void OnTradingStatus(InstrumentIndex index, Timestamp time,
                       TradingStatus status) noexcept override;
  void OnReset(InstrumentIndex index, Timestamp time) noexcept override;

  void AddTap(ContradictionTap& tap) noexcept { taps_.Append(&tap); }
  void RemoveTap(ContradictionTap& tap) noexcept { taps_.Remove(&tap); }
  // Takes back what a tap heard, in an earlier run or from another tracker.
  void Restore(const FixingKey& key, Contradictions found) noexcept;

  // Plans a fixing of this contract on this date, because a position expires against it.
  void Need(Date date, Symbol symbol) noexcept;
  // Posts the evidence so far of each open window whose stage the clock has changed, or with `all`
  // of every one. The clock never closes or plans a window. Returns the time of the next stage
  // change.
  Timestamp Preview(Timestamp clock, bool all) noexcept;
  // The first end, within a second of `time` either way, of a window that its channel may close.
  [[nodiscard]] std::optional<Timestamp> TryFindEndNear(Timestamp time) const noexcept;
  // The evidence that the windows with that end would have if nothing more happened in them. It is
  // for a rehearsal, and is never posted. Valid until the next call.
  [[nodiscard]] std::span<const Evidence> Forecast(Timestamp end) noexcept;
  // Sends the batched events now, so that a later read does not wait for a card's backlog.
  void FlushEvents() noexcept { batch_.Flush(); }
  // Call at the end of the input. Closes every window, whether or not its end is proved.
  void Finish() noexcept;

  // From the first time that the channels cover to the last; nothing if none was joined.
  [[nodiscard]] std::optional<Span> Covered() const noexcept;
  [[nodiscard]] Timestamp Latest() const noexcept { return latest_; }
  // The earliest planned window that the span overlaps.
  [[nodiscard]] std::optional<Window> TryFindWindow(Span span) const noexcept;
  // True if any window was planned after it had begun.
  [[nodiscard]] bool PlannedLate() const noexcept { return planned_late_; }

  // For the control path, which must take the ticks no later than the evidence built from them.
  TickLog tick_log;
  Outbox outbox;

 private:
  TrackedInstrument& operator[](InstrumentIndex index) noexcept {
    return instruments_[IndexOf(index)];
  }
  TrackedWindow& operator[](Slot slot) noexcept { return windows_[IndexOf(slot)]; }
  ChannelProgress& operator[](ChannelIndex channel) noexcept { return channels_[IndexOf(channel)]; }

  // Market events, in tracker.cpp.

  // Call before applying anything stamped `time`, so that its windows have slots.
  void PlanUpTo(Timestamp time) noexcept {
    if (time >= next_review_) [[unlikely]] {
      Review(time);
    }
    latest_ = std::max(latest_, time);
  }
  [[gnu::noinline]] void Log(const TrackedInstrument& instrument, RecordedTrade recorded) noexcept;
  // Any trade or two-sided quote, for Evidence::market_price.
  void NotePrice(TrackedInstrument& instrument, Timestamp time, Price price) noexcept;
  [[gnu::noinline]] void EndReset(TrackedInstrument& instrument, Timestamp time) noexcept;
  [[gnu::noinline]] void OfferPrice(TrackedInstrument& instrument) noexcept;
  void PassOnQuote(Slot slot, const TrackedInstrument& instrument) noexcept;

  // CME's own prices, in tracker_published.cpp.

  [[nodiscard]] bool MayTakeFromSnapshot(const TrackedInstrument& instrument,
                                         const TrackedWindow& owner) noexcept;

  // What may be missing or wrong, in tracker_flaws.cpp.

  void AddHole(TrackedInstrument& instrument, const Hole& hole) noexcept;
  // Sets a flaw on each of the instrument's windows that the span overlaps.
  void Flag(const TrackedInstrument& instrument, Span span, bool Flaws::*flaw) noexcept;
  [[gnu::noinline]] void Contradict(TrackedWindow& tracked, bool Flaws::*flaw) noexcept;
  void AddContradictions(TrackedWindow& tracked, Contradictions found) noexcept;
  void DoubtLastTrade(const TrackedInstrument& instrument, Span span) noexcept;
  void KeepDropped(const DroppedTrade& dropped) noexcept;
  // Another copy of it has come.
  [[gnu::noinline]] void ForgetDropped(const DroppedTrade& used) noexcept;
  void MarkDropped(InstrumentIndex index) noexcept;

  // A window's life cycle, in tracker_windows.cpp: planned into a slot, begun, closed, retired.

  // Nothing once there are kMaxInstruments.
  [[nodiscard]] std::optional<InstrumentIndex> TryTrack(Symbol symbol) noexcept;
  void Replan() noexcept;
  void Review(Timestamp time) noexcept;
  // Nothing if the window has a slot already, or if none is free.
  [[nodiscard]] std::optional<Slot> TryOpen(const FixingPlan& plan) noexcept;
  void Retire(Timestamp time) noexcept;
  void Wake(ChannelIndex channel, Timestamp time) noexcept;
  template <typename Predicate>
  void CloseIf(Predicate is_over) noexcept;
  // The sums of each open window that matches. Valid until the next event.
  template <typename Predicate>
  [[nodiscard]] std::span<const SlotSums> ReadIf(Predicate is_chosen) noexcept;
  [[nodiscard]] Timestamp QuotedUntil(const TrackedWindow& tracked) noexcept;
  void Fill(Evidence& evidence, const TrackedWindow& tracked, const SlotSums& sums) noexcept;
  // Posts a closed window's evidence again: always, or only if its flaws have changed.
  void Post(TrackedWindow& tracked) noexcept;
  void PostIfChanged(TrackedWindow& tracked) noexcept;

  // In tracker_forecast.cpp.

  [[nodiscard]] bool AwaitsItsChannel(const TrackedWindow& tracked) const noexcept;

  // A card that decodes the packets, in tracker_offload.cpp.

  void OpenOnCard(Slot slot) noexcept;
  // Call when the instrument's open windows, or their widest spreads, may have changed.
  void AttachOnCard(InstrumentIndex index) noexcept;
  void AddCorrection(const Event& event) noexcept;

  Schedule& schedule_;
  Timestamp latest_;
  Timestamp next_review_;
  Timestamp planned_until_;
  bool planned_late_ = false;
  BoundedVector<TrackedInstrument> instruments_{kMaxInstruments};
  BoundedVector<TrackedWindow> windows_{kSlotCount};
  std::vector<ChannelProgress> channels_{kMaxChannels};
  InlineVector<ContradictionTap*, 2> taps_;
  BoundedVector<DroppedTrade> dropped_{256};
  BoundedVector<Evidence> forecasts_{kSlotCount};
  TradeLedger ledger_;
  EventBatch batch_;
  CardDecoder* card_;  // null if there is none
};

}  // namespace fxfix
