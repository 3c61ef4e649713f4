// Remembers a channel's latest packets without their content, to compare later copies with.
#pragma once

#include <cstdint>
#include <memory_resource>

#include "host/base/values/bounded_vector.hpp"
#include "host/market/events/market_listener.hpp"
#include "host/market/mdp/packet.hpp"
#include "host/rules/feed_reading.hpp"

namespace fxfix {

struct UsedPacket : PacketSummary {
  enum class Copy : std::uint8_t {
    kOtherPacket,  // it only has the same number
    kSame,
    kCorrupt,  // it differs, and something shows that it is the wrong one
    kDisputed,
  };

  [[nodiscard]] bool IsSame(const Packet& copy) const noexcept {
    return HasMessagesOf(copy) && (copy.sent == sent || may_be_restamped);
  }
  [[nodiscard]] bool HasMessagesOf(const Packet& copy) const noexcept {
    return copy.fingerprint == fingerprint && copy.messages.size() == size;
  }

  [[nodiscard]] Copy Compare(const Packet& copy, EventClock clock) const noexcept {
    if (IsSame(copy)) return Copy::kSame;
    if (copy.sent != sent &&
        (copy.messages.size() != size || copy.last_event != last_event || last_event == kMinTime))
      return Copy::kOtherPacket;
    if (HasMessagesOf(copy) && clock == EventClock::kTransactTime) return Copy::kSame;
    const bool is_stale = copy.first_event + kClockMargin < copy.sent;
    const bool was_stale = first_event + kClockMargin < sent;
    if (checksum == Checksum::kPassed
            ? copy.checksum != Checksum::kPassed
            : copy.checksum != Checksum::kPassed && is_stale && !was_stale)
      return Copy::kCorrupt;
    return Copy::kDisputed;
  }

  bool may_be_restamped = false;  // by TCP replay
  std::uint16_t size = 0;         // zero if no packet has this place
};

class UsedPackets {
 public:
  // The lines of a feed at 100,000 packets a second may be 80 ms apart.
  static constexpr std::uint32_t kCapacity = 8'192;

  explicit UsedPackets(std::pmr::memory_resource& memory) : packets_(kCapacity, &memory) {}

  // Places count from here, so that a quiet channel touches little memory.
  void Restart(std::uint32_t first_number) noexcept {
    first_number_ = first_number;
    packets_.Clear();
  }

  void Add(const Packet& packet) noexcept {
    while (!TryAdd(packet)) Grow(PlaceOf(packet.number));
  }
  // False if its place has never been used.
  [[nodiscard]] bool TryAdd(const Packet& packet) noexcept {
    UsedPacket* const used = packets_.begin() + PlaceOf(packet.number);
    if (used >= packets_.end()) [[unlikely]] {
      return false;
    }
    static_cast<PacketSummary&>(*used) = packet;
    used->may_be_restamped = false;
    used->size = static_cast<std::uint16_t>(packet.messages.size());
    return true;
  }

  [[nodiscard]] UsedPacket* Find(std::uint32_t number) noexcept {
    UsedPacket* const used = packets_.begin() + PlaceOf(number);
    return used < packets_.end() && used->number == number && used->size != 0 ? used : nullptr;
  }

  UsedPacket* begin() noexcept { return packets_.begin(); }
  UsedPacket* end() noexcept { return packets_.end(); }

 private:
  [[nodiscard]] std::size_t PlaceOf(std::uint32_t number) const noexcept {
    return (number - first_number_) % kCapacity;
  }
  [[gnu::noinline]] void Grow(std::size_t place) noexcept { packets_.Resize((place | 63U) + 1); }

  std::uint32_t first_number_ = 0;
  BoundedVector<UsedPacket, std::pmr::polymorphic_allocator<UsedPacket>> packets_;
};

// Hears of the valid packets that an arbiter does not pass on, unless they are known duplicates.
class UnusedPacketListener : public Interface {
 public:
  virtual void OnDropped(ChannelIndex channel, const Packet& packet) noexcept = 0;
  // A packet that was passed on may be corrupt. `copy` is null if something else shows that.
  virtual void OnDisputed(ChannelIndex channel, const UsedPacket& used,
                          const Packet* copy) noexcept = 0;
};

}  // namespace fxfix
