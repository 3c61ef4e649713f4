// Applies each channel's packets, which come in order, and reports the market events to the
// listener.
#pragma once

#include "host/market/mdp/arbiter.hpp"
#include "host/market/mdp/message.hpp"
#include "host/market/mdp/routine_books.hpp"
#include "host/market/mdp/securities.hpp"
#include "host/market/mdp/snapshot_recovery.hpp"
#include "host/rules/feed_reading.hpp"

namespace fxfix {

class Market {
 public:
  Market(Securities& securities, MarketListener& listener, const FeedReading& reading)
      : securities_(securities),
        listener_(listener),
        reading_(reading),
        recovery_(securities, listener, reading.implied_quotes) {}

  // The packet that follows the last one.
  [[gnu::noinline]] void Apply(ChannelIndex channel, const Packet& packet,
                               Timestamp trusted_until = kMaxTime) noexcept;
  // The same in fewer steps.
  [[gnu::noinline]] void Apply(ChannelState& state, RoutinePackets packets) noexcept;
  // A packet that may follow a join, a loss or a restart.
  [[gnu::noinline]] void Apply(ChannelIndex channel, const Arbiter::Release& release) noexcept;
  // A packet of a snapshot or definition feed, with its channel if the address identifies one.
  [[gnu::noinline]] void ApplySnapshots(std::optional<ChannelIndex> channel,
                                        const Packet& packet) noexcept;
  [[gnu::noinline]] void ApplyDefinitions(std::optional<ChannelIndex> channel,
                                          const Packet& packet) noexcept;

 private:
  // Of one instrument, or with no id of a group.
  struct StatusChange {
    ChannelIndex channel{};
    SecurityId id{};
    Symbol group;
    Symbol asset;
    Timestamp time;
    TradingStatus status = TradingStatus::kOpen;
  };

  [[nodiscard]] Timestamp TimeOf(Timestamp transacted, Timestamp sent) const noexcept {
    if (reading_.clock == EventClock::kTransactTime) [[likely]] {
      return transacted;
    }
    return sent;
  }

  void ApplyMessage(ChannelState& state, const Message& message, Timestamp sent) noexcept;
  template <typename Use>
  void ForEachEntry(ChannelState& state, const Message& message, Entries entries, Use use) noexcept;
  void ApplyBook(ChannelState& state, const Message& message, Entries entries) noexcept;
  static void BeginPacket(ChannelState& state, const Packet& packet) noexcept;
  [[gnu::noinline]] void FinishBook(ChannelState& state, const RoutineStop& stop) noexcept;
  void EndPacket(ChannelState& state, Timestamp proves) noexcept;
  // Tells a card's decoder that whatever the host says next comes before that step.
  void Reach(const std::byte* step) noexcept;
  void ApplyTrades(ChannelState& state, const Message& message) noexcept;
  [[gnu::noinline]] void ApplyStatistics(ChannelState& state, const Message& message) noexcept;
  [[gnu::noinline]] void ApplyStatus(ChannelIndex channel, const Message& message) noexcept;
  [[gnu::noinline]] void ApplyDefinition(std::optional<ChannelIndex> channel,
                                         const Message& message, Timestamp sent,
                                         std::uint32_t number) noexcept;
  void PassOn(const StatusChange& change, Security& security) noexcept;
  void EndEvent(ChannelState& state) noexcept;
  [[gnu::noinline]] void LeaveEvent(ChannelState& state) noexcept;
  [[gnu::noinline]] void ReportTops(ChannelState& state) noexcept;

  Securities& securities_;
  MarketListener& listener_;
  FeedReading reading_;
  SnapshotRecovery recovery_;
  BoundedVector<StatusChange> statuses_{1'024};  // the latest, for instruments defined later
};

}  // namespace fxfix
