// Merges snapshots with the live feed. They make a book known again, and show whether a hole
// touched a quiet instrument. They restore no trade and no earlier quote, and advance neither the
// channel's time nor its packet number.
#pragma once

#include <optional>

#include "host/market/mdp/packet.hpp"
#include "host/market/mdp/securities.hpp"
#include "host/market/mdp/snapshot.hpp"

namespace fxfix {

class SnapshotRecovery {
 public:
  SnapshotRecovery(Securities& securities, MarketListener& listener, bool with_implieds)
      : securities_(securities), listener_(listener), with_implieds_(with_implieds) {}

  // `channel` is the one on which the snapshot arrived, if the address identifies it.
  void Offer(std::optional<ChannelIndex> channel, const Message& message,
             const Packet& packet) noexcept;
  // Applies the pending snapshots that the channel has now caught up with.
  [[gnu::noinline]] void CatchUp(ChannelIndex channel) noexcept;

 private:
  struct Pending {
    InstrumentIndex instrument_index{};
    SecurityId id{};
    Snapshot snapshot;
  };

  [[nodiscard]] bool DiffersFromLast(Security& security, const Message& message,
                                     const Packet& packet) noexcept;
  void Keep(const Security& security, const Snapshot& snapshot) noexcept;
  void Use(Security& security, const Snapshot& snapshot) noexcept;
  void UseCurrent(Security& security, const Snapshot& snapshot) noexcept;
  void UseOutdated(Security& security, const Snapshot& snapshot) noexcept;
  void Adopt(Security& security, const Book& book, const Snapshot& snapshot) noexcept;

  Securities& securities_;
  MarketListener& listener_;
  bool with_implieds_;
  BoundedVector<Pending> pending_{2 * kMaxInstruments};  // in the order of arrival
};

}  // namespace fxfix
