// Applies each channel's packets, which come in order, and tells the listener what happened.
#pragma once

#include "host/market/mdp/arbiter.hpp"
#include "host/market/mdp/message.hpp"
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
        restorer_(securities, listener, reading.implied_quotes) {}

  // The packet that follows the last one.
  void Apply(Lane lane, const Packet& packet, Timestamp believed_until = kEndOfTime) noexcept;
  // A packet that may follow a break.
  [[gnu::noinline]] void Apply(Lane lane, const Arbiter::Release& release) noexcept;
  // A packet of a snapshot or definition feed, with the lane of its channel if the address tells.
  [[gnu::noinline]] void ApplySnapshots(std::optional<Lane> lane, const Packet& packet) noexcept;
  [[gnu::noinline]] void ApplyDefinitions(std::optional<Lane> lane, const Packet& packet) noexcept;

 private:
  [[nodiscard]] Timestamp TimeOf(Timestamp transacted, Timestamp sent) const noexcept {
    if (reading_.clock == EventClock::kTransactTime) [[likely]] {
      return transacted;
    }
    return sent;
  }

  [[gnu::noinline]] void ApplyAnyMessage(LaneState& state, const std::byte* header,
                                         Timestamp sent) noexcept;
  void ApplyMessage(LaneState& state, const Message& message, Timestamp sent) noexcept;
  template <typename Use>
  void ForEachEntry(LaneState& state, const Message& message, Use use) noexcept;
  void ApplyBook(LaneState& state, const Message& message) noexcept;
  void ApplyTrades(LaneState& state, const Message& message) noexcept;
  [[gnu::noinline]] void ApplyStatistics(LaneState& state, const Message& message) noexcept;
  [[gnu::noinline]] void ApplyStatus(Lane lane, const Message& message) noexcept;
  [[gnu::noinline]] void ApplyDefinition(std::optional<Lane> lane, const Message& message) noexcept;
  void EndEvent(LaneState& state) noexcept;
  [[gnu::noinline]] void TellTops(LaneState& state) noexcept;

  Securities& securities_;
  MarketListener& listener_;
  FeedReading reading_;
  Restorer restorer_;
};

}  // namespace fxfix
