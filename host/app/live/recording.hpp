// The packets that were used around a window, the gaps among them, and what has been fetched since.
#pragma once

#include <map>
#include <vector>

#include "host/market/capture/channel.hpp"
#include "host/market/mdp/packet.hpp"
#include "host/record/journal/ring.hpp"

namespace fxfix {

class Recording {
 public:
  void Add(const JournalEntry& entry, Bytes payload);
  // Ignores a packet that is not missing.
  void AddFetched(ChannelId channel, Bytes payload);
  // Offers the fetched packets of the range in order, and forgets each that `try_use` refuses.
  void OfferFetched(PacketRange range, const std::function<bool(Bytes)>& try_use);

  // The requests for whatever is missing and may have been sent before `until`. Near gaps share
  // one.
  [[nodiscard]] std::vector<PacketRange> Missing(Timestamp until) const;
  [[nodiscard]] bool HasGaps() const noexcept { return !gaps_.empty(); }
  [[nodiscard]] std::size_t FetchedCount() const noexcept { return fetched_.size(); }
  [[nodiscard]] bool Covers(Window window) const noexcept {
    return first_sent_ <= window.start + kClockMargin && window.end - kClockMargin <= last_sent_;
  }
  // For ForEachJournalEntry.
  [[nodiscard]] Bytes Entries() const noexcept { return entries_; }
  [[nodiscard]] std::size_t SizeBytes() const noexcept { return entries_.size() + fetched_bytes_; }

 private:
  struct Gap {
    PacketRange range;
    Timestamp after;  // when the packet before it was sent
  };
  struct LastPacket {
    std::uint32_t number = 0;
    Timestamp sent;
  };

  std::vector<std::byte> entries_;
  std::map<ChannelId, LastPacket> last_;
  std::vector<Gap> gaps_;
  std::map<std::pair<ChannelId, std::uint32_t>, std::vector<std::byte>> fetched_;
  std::size_t fetched_bytes_ = 0;
  Timestamp first_sent_ = kMaxTime;
  Timestamp last_sent_ = kMinTime;
};

}  // namespace fxfix
