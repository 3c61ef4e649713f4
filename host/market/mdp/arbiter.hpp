// Merges the two lines of one channel into one sequence of packets, in order and without
// duplicates.
//
// A packet is held while a gap before it may still be filled, and while its number or time is
// implausible and no later packet has confirmed it. So one corrupt packet changes nothing. A gap
// that neither line fills is requested from TCP replay, if configured, before it is given up.
// A second copy of a packet is compared with the one that was used.
#pragma once

#include <array>
#include <cstdint>
#include <memory_resource>
#include <optional>
#include <utility>

#include "host/base/values/bounded_vector.hpp"
#include "host/market/mdp/feed_counters.hpp"
#include "host/market/mdp/packet.hpp"
#include "host/market/mdp/packet_pool.hpp"
#include "host/market/mdp/used_packets.hpp"

namespace fxfix {

// Stands for the local arrival time in a replay, which has none and uses the packets' own times.
inline constexpr Timestamp kNoClock = kMinTime;

inline constexpr Duration kDefaultGapHold = std::chrono::milliseconds{50};

struct Timeouts {
  Duration for_line = kDefaultGapHold;
  Duration for_replay{};     // in addition; zero if there is no TCP replay
  bool is_streamed = false;  // there is no clock, and results cannot wait for the end of the input
};

class Arbiter {
 public:
  // Whether more packets are queued for processing, or can still come.
  enum class Backlog : std::uint8_t { kMoreQueued, kEmpty, kEndOfInput };
  // Packet numbers. Both ends are included.
  using Numbers = std::pair<std::uint32_t, std::uint32_t>;
  enum class Discontinuity : std::uint8_t { kNone, kJoin, kLoss, kRestart };
  // What becomes of the rest of a gap, when a response from TCP replay has filled a part.
  enum class Rest : std::uint8_t { kGiveUp, kAskAgain };

  struct Release {
    Packet packet;  // valid until the next Offer to any arbiter of the pool
    Discontinuity discontinuity = Discontinuity::kNone;
    std::uint64_t lost = 0;
    Timestamp trusted_until = kMaxTime;  // caps the time that the packet can prove
    Timestamp sent_by = packet.sent;     // by any of its copies
  };

  // What the arbiters of a feed share.
  struct Shared {
    Timeouts timeouts;
    EventClock clock;
    PacketPool& pool;
    FeedCounters& counters;
    UnusedPacketListener& unused;
  };

  Arbiter(ChannelIndex channel, const Shared& shared, std::pmr::memory_resource& memory);

  // The fast path: true if the packet is next, and can be used without a copy.
  [[nodiscard]] bool TryPass(const Packet& packet, Timestamp now) noexcept {
    if (KeyOf(packet.number) != next_ || IsWaiting() || IsAhead(packet, now) || IsBehind(packet)) {
      return false;
    }
    if (packet.sent < latest_sent_ && IsMisnumberedCopy(packet)) [[unlikely]] {
      return false;
    }
    // A SendingTime alone moves the time no further than the local clock has moved, so that small
    // errors in a row cannot add up.
    const Timestamp sent =
        packet.IsPrompt() ? packet.sent : std::min(packet.sent, last_sent_ + Elapsed(now));
    Advance(packet, sent, now);
    return true;
  }

  // The same in fewer steps, for routine packets in a row. Nothing else may be done to the arbiter
  // while this lives.
  class Run;

  // True if it is a copy of a packet that was used.
  [[nodiscard]] bool TryCountDuplicate(const Packet& packet) noexcept {
    return KeyOf(packet.number) < next_ && TryCountCopy(packet);
  }

  // For any other packet. Afterwards, call TryRelease until it returns nothing.
  [[gnu::noinline]] void Offer(const Packet& packet, Timestamp now) noexcept;
  [[nodiscard]] std::optional<Release> TryRelease(Timestamp now, Backlog backlog) noexcept;

  // What to request from TCP replay. Each request must be followed by EndReplay, whatever its
  // outcome.
  [[nodiscard]] std::optional<Numbers> TryTakeRequest() noexcept {
    return std::exchange(request_, std::nullopt);
  }
  // True if the packet is next and fits its gap. A packet that the server restamped gets a time
  // within the gap.
  [[nodiscard]] bool TryPassReplayed(Packet& packet) noexcept;
  void EndReplay(Rest rest) noexcept;

  // Drops the held packets whose checksums failed, and disputes those that were used.
  void DistrustFailedChecksums() noexcept;

  // When the last packet that was passed on was sent, as far as the other evidence allows.
  [[nodiscard]] Timestamp BelievedTime() const noexcept { return last_sent_; }
  [[nodiscard]] bool IsWaiting() const noexcept { return waiting_ != 0; }

 private:
  // A packet number, with the count of restarts in the upper 32 bits.
  using Key = std::uint64_t;
  static constexpr Key kRun = Key{1} << 32U;
  static constexpr Key kNotJoined = 0;
  // A longer jump in the numbers is accepted only when a second packet confirms it.
  static constexpr Key kPlausibleJump = 2'000;
  // A jump in time that only heartbeats show is believed once this many more follow it.
  static constexpr int kConfirmingHeartbeats = 4;

  struct Held {
    Key key = 0;
    Packet packet;
    Timestamp arrived;
    std::uint64_t ordinal = 0;  // in the order of arrival
  };

  struct Gap {
    Key first = 0;
    Key end = 0;
  };

  // kWeak: a few SendingTimes agree, and no TransactTime.
  enum class Confirmation : std::uint8_t { kNone, kWeak, kConfirms, kContradicts };

  [[nodiscard]] Key KeyOf(std::uint32_t number) const noexcept { return run_ | number; }

  // Since the last packet. One from a journal has no time of arrival, so then none is known to have
  // passed.
  [[nodiscard]] Duration Elapsed(Timestamp now) const noexcept {
    return last_arrived_ == kNoClock ? Duration{} : now - last_arrived_;
  }
  // A SendingTime alone proves the time up to a margin before it, so it may be ahead by less.
  [[nodiscard]] static Duration ToleranceOf(const Packet& packet) noexcept {
    return packet.IsPrompt() ? kClockMargin : kClockMargin / 2;
  }
  [[nodiscard]] bool IsAhead(const Packet& packet, Timestamp now) const noexcept {
    return packet.sent - last_sent_ > Elapsed(now) + ToleranceOf(packet);
  }
  [[nodiscard]] bool IsBehind(const Packet& packet) const noexcept {
    return packet.sent + kClockMargin < last_sent_ ||
           packet.first_event + kClockMargin < last_event_;
  }

  void Advance(const Packet& packet, Timestamp sent, Timestamp now) noexcept {
    ++next_;
    ++counters_.packets;
    last_sent_ = sent;
    last_arrived_ = now;
    last_event_ = packet.HasEvents() ? packet.last_event : std::max(last_event_, packet.last_event);
    if (packet.sent <= latest_sent_) [[unlikely]] {
      CheckForRepeat(packet);
    }
    latest_sent_ = std::max(latest_sent_, sent);
    used_.Add(packet);
  }
  // The recent packet of which this is a copy with another number; null if there is none.
  [[nodiscard]] const UsedPacket* FindOriginal(const Packet& packet) noexcept;
  [[nodiscard, gnu::noinline]] bool IsMisnumberedCopy(const Packet& packet) noexcept;
  [[gnu::noinline]] void CheckForRepeat(const Packet& packet) noexcept;

  void CountDuplicate(UsedPacket& used, const Packet& copy) noexcept {
    ++counters_.duplicates;
    if (copy.checksum == Checksum::kPassed) used.checksum = copy.checksum;
  }
  [[nodiscard]] bool TryCountCopy(const Packet& packet) noexcept {
    UsedPacket* const used = used_.Find(packet.number);
    if (used == nullptr || !used->IsSame(packet)) return false;
    CountDuplicate(*used, packet);
    return true;
  }
  // Counts the packet, and returns true, if it is a copy of one that was used.
  [[nodiscard]] bool TryCompare(const Packet& packet) noexcept;
  void Drop(const Packet& packet, std::uint64_t& fate) noexcept;
  [[nodiscard]] bool IsFresh(const Packet& packet) const noexcept;
  [[nodiscard]] bool IsRestarting() const noexcept;
  [[nodiscard]] bool WasGivenUp(Key key) const noexcept;
  void Hold(Key key, const Packet& packet, Timestamp now) noexcept;

  [[nodiscard]] bool HasWaitedEnough(const Held& held, Timestamp now,
                                     Backlog backlog) const noexcept;
  [[nodiscard]] bool AwaitsReplay(const Held& held, Timestamp now) noexcept;
  [[nodiscard]] Key EndOfNearGaps(const Held& held) const noexcept;
  [[nodiscard]] bool IsGapOver(const Held& beyond, Timestamp now, Backlog backlog) noexcept;
  [[nodiscard]] bool IsDue(const Held& held, Confirmation confirmation, Timestamp now,
                           Backlog backlog) noexcept;
  [[nodiscard]] Release ReleaseFirst(Timestamp trusted_until) noexcept;
  void DropFirst() noexcept;

  // In arbiter_checks.cpp.
  [[nodiscard]] Confirmation CheckAgainstLaterPackets(const Held& held) const noexcept;
  [[nodiscard]] bool IsOutOfPlace(const Held& held) const noexcept;
  [[nodiscard]] bool JumpsOnSendingTime(const Held& held) const noexcept;
  [[nodiscard]] bool HasOtherCopy(const Held& held) const noexcept;
  [[nodiscard]] bool IsConfirmed(const Held& held, Confirmation confirmation,
                                 Timestamp now) const noexcept;
  [[nodiscard]] bool IsFar(const Held& held) const noexcept;
  [[nodiscard]] bool IsStray(const Held& held, Confirmation confirmation) const noexcept;
  [[nodiscard]] bool HasOnlyWrongSendingTime(const Held& held,
                                             Confirmation confirmation) const noexcept;
  [[nodiscard]] bool IsStale(const Held& held) const noexcept;
  [[nodiscard]] bool NeedsConfirmation(const Held& held) const noexcept;
  [[nodiscard]] Timestamp LikelySent(const Held& held) const noexcept;
  [[nodiscard]] Timestamp LatestSent(const Held& held) const noexcept;
  [[nodiscard]] Timestamp TrustedUntil(const Held& held, Confirmation confirmation) const noexcept;

  Key next_ = kNotJoined;
  Key run_ = kRun;
  Timestamp last_sent_;
  Timestamp latest_sent_;
  Timestamp last_event_;
  Timestamp last_arrived_;
  std::size_t waiting_ = 0;  // the packets held from first_held_ on
  FeedCounters& counters_;
  UsedPackets used_;

  ChannelIndex channel_;
  Timeouts timeouts_;
  EventClock clock_;
  UnusedPacketListener& unused_;
  PacketPool& pool_;
  BoundedVector<Held, std::pmr::polymorphic_allocator<Held>>
      held_;  // by key, and then the likeliest copy first
  std::size_t first_held_ = 0;
  std::uint64_t offered_ = 0;
  std::uint64_t last_released_ordinal_ = 0;
  std::array<Timestamp, 2> newest_sent_{};  // of the last two packets held
  int heartbeats_held_ = 0;                 // since the last prompt packet
  Timestamp run_began_;
  std::array<Gap, 16> given_up_{};
  std::size_t gaps_given_up_ = 0;

  std::optional<Numbers> request_;
  Key asked_from_ = kNotJoined;
  std::optional<Key> asked_until_;  // while a request is pending
  Key not_replayed_ = kNotJoined;   // the first packet that the last request did not bring
};

}  // namespace fxfix
