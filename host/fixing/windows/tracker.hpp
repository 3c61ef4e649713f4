// Sends each market event to the slots of its instrument, and notes what their windows may have
// missed. This is the end of the packet path: evidence leaves through the sink.
#pragma once

#include "host/fixing/windows/window_keeper.hpp"
#include "host/market/events/market_listener.hpp"

namespace fxfix {

class Tracker final : public MarketListener {
 public:
  Tracker(Schedule& schedule, Engine& engine, EvidenceSink& sink,
          std::size_t ledger_capacity = TradeLedger::kDefaultCapacity,
          std::size_t tape_capacity = 0);

  [[nodiscard]] WindowKeeper& Windows() noexcept { return keeper_; }
  [[nodiscard]] Tape& Marks() noexcept { return tape_; }

  std::optional<Watch> OnDefinition(const Instrument& instrument) noexcept override;
  void OnListedExpiry(const ListedExpiry& expiry) noexcept override;
  void OnLane(Watch watch, Lane lane) noexcept override;
  void OnJoin(Lane lane, Timestamp complete_from) noexcept override;
  void OnProgress(Lane lane, Timestamp time) noexcept override { keeper_.Prove(lane, time); }
  void OnHole(Lane lane, const Hole& hole) noexcept override;
  void OnHolesSettled(Watch watch, bool touched) noexcept override;
  void OnMissed(Watch watch, Span span) noexcept override;
  void OnTrade(Watch watch, const Trade& trade, TradeId id) noexcept override;
  void OnExcludedTrade(Watch watch, const Trade& trade, TradeId id) noexcept override;
  void OnResentTrade(Watch watch, const Trade& trade, TradeId id) noexcept override;
  void OnCorrection(Watch watch, const Correction& correction) noexcept override;
  void OnTop(Watch watch, Timestamp time, const std::optional<Quote>& top) noexcept override;
  void OnReferencePrice(Watch watch, const ReferencePrice& price) noexcept override;
  void OnHalt(Watch watch, Timestamp time) noexcept override;

 private:
  [[gnu::noinline]] void Note(const Subject& subject, NotedTrade noted) noexcept;
  void Doubt(Subject& subject, const Hole& hole) noexcept;
  // Sets a flaw on each of the subject's windows that the span overlaps.
  void Flag(const Subject& subject, Span span, bool Flaws::*flaw) noexcept;
  [[nodiscard]] Timestamp ProvenFor(const Subject& subject) noexcept;
  [[nodiscard]] bool MayRestate(const Subject& subject, const Observation& owner) noexcept;

  Schedule& schedule_;
  EvidenceSink& sink_;
  EventBatch batch_;
  TradeLedger ledger_;
  Tape tape_;
  WindowKeeper keeper_;
};

}  // namespace fxfix
