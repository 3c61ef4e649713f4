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
          std::size_t tick_log_capacity = 0);

  [[nodiscard]] WindowKeeper& Windows() noexcept { return keeper_; }
  [[nodiscard]] TickLog& Marks() noexcept { return tick_log_; }

  std::optional<InstrumentIndex> OnDefinition(const Instrument& instrument) noexcept override;
  void OnListedExpiry(const ListedExpiry& expiry) noexcept override;
  void OnChannel(InstrumentIndex instrument_index, ChannelIndex channel) noexcept override;
  void OnJoin(ChannelIndex channel, Timestamp complete_from) noexcept override;
  void OnProgress(ChannelIndex channel, Timestamp time) noexcept override {
    keeper_.Prove(channel, time);
  }
  void OnHole(ChannelIndex channel, const Hole& hole) noexcept override;
  void OnHolesSettled(InstrumentIndex instrument_index, bool touched) noexcept override;
  void OnMissed(InstrumentIndex instrument_index, Span span) noexcept override;
  void OnTrade(InstrumentIndex instrument_index, const Trade& trade, TradeId id) noexcept override;
  void OnExcludedTrade(InstrumentIndex instrument_index, const Trade& trade,
                       TradeId id) noexcept override;
  void OnResentTrade(InstrumentIndex instrument_index, const Trade& trade,
                     TradeId id) noexcept override;
  void OnCorrection(InstrumentIndex instrument_index,
                    const Correction& correction) noexcept override;
  void OnTop(InstrumentIndex instrument_index, Timestamp time,
             const std::optional<Quote>& top) noexcept override;
  void OnReferencePrice(InstrumentIndex instrument_index,
                        const ReferencePrice& price) noexcept override;
  void OnHalt(InstrumentIndex instrument_index, Timestamp time) noexcept override;

 private:
  [[gnu::noinline]] void Note(const Subject& subject, RecordedTrade noted) noexcept;
  void Doubt(Subject& subject, const Hole& hole) noexcept;
  // Sets a flaw on each of the subject's windows that the span overlaps.
  void Flag(const Subject& subject, Span span, bool Flaws::*flaw) noexcept;
  [[nodiscard]] Timestamp ProvenFor(const Subject& subject) noexcept;
  [[nodiscard]] bool MayRestate(const Subject& subject, const Observation& owner) noexcept;

  Schedule& schedule_;
  EvidenceSink& sink_;
  EventBatch batch_;
  TradeLedger ledger_;
  TickLog tick_log_;
  WindowKeeper keeper_;
};

}  // namespace fxfix
