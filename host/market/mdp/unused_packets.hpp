// Finds the instruments that a dropped or a disputed packet touches, and tells the listener.
#pragma once

#include "host/market/mdp/checksum_trust.hpp"
#include "host/market/mdp/securities.hpp"
#include "host/market/mdp/used_packets.hpp"

namespace fxfix {

class UnusedPackets {
 public:
  UnusedPackets(Securities& securities, MarketListener& listener, const FeedReading& reading)
      : securities_(securities), listener_(listener), reading_(reading) {}

  void Drop(ChannelIndex channel, const Packet& packet) noexcept;
  // If the copy is the right one, it names the instruments. If it is not, no harm was done.
  void Dispute(ChannelIndex channel, const UsedPacket& used, const Packet* copy) noexcept;

  // A snapshot or definition feed turns out to have had corrupt packets, from that one on.
  void DisputeLoop(ChannelIndex channel, Content content, ChecksumTrust::Failure first) noexcept;

 private:
  void DropQuotes(ChannelIndex channel, const Message& message, const Packet& packet) noexcept;
  template <typename Visit>
  void ForEachWatchedEntry(ChannelIndex channel, const Message& message, Visit visit) noexcept;
  [[nodiscard]] Span SpanOf(const UsedPacket& used, const Packet* copy) const noexcept;
  void DisputeMessage(ChannelIndex channel, const Message& message, DisputedPacket disputed,
                      Timestamp sent) noexcept;
  void Report(Security& security, const DisputedPacket& disputed) noexcept;

  Securities& securities_;
  MarketListener& listener_;
  FeedReading reading_;
};

}  // namespace fxfix
