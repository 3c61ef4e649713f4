// Joins snapshots to the live feed. They make a book known again, and show whether a hole touched a
// quiet instrument. They bring back no trade and no earlier quote, and move no time or number.
#pragma once

#include <optional>

#include "host/market/mdp/securities.hpp"
#include "host/market/mdp/snapshot.hpp"

namespace fxfix {

class SnapshotRecovery {
 public:
  SnapshotRecovery(Securities& securities, MarketListener& listener, bool with_implieds)
      : securities_(securities), listener_(listener), with_implieds_(with_implieds) {}

  // `lane` is that of the channel which brought the snapshot, if the address tells.
  void Offer(std::optional<ChannelIndex> channel, const Message& message, Timestamp sent) noexcept;
  // Uses the snapshots that were ahead of the lane, and no longer are.
  [[gnu::noinline]] void CatchUp(ChannelIndex channel) noexcept;

 private:
  struct Early {
    InstrumentIndex index{};
    SecurityId id{};
    Snapshot snapshot;
  };

  void Keep(const Security& security, const Snapshot& snapshot) noexcept;
  void Use(Security& security, const Snapshot& snapshot) noexcept;
  void UseCurrent(Security& security, const Snapshot& snapshot) noexcept;
  void UseOutdated(Security& security, const Snapshot& snapshot) noexcept;
  void Adopt(Security& security, const Book& book) noexcept;

  Securities& securities_;
  MarketListener& listener_;
  bool with_implieds_;
  BoundedVector<Early> early_{kMaxInstruments};  // at most one an instrument
};

}  // namespace fxfix
