// The datagram in which a journal keeps a window's contradictions. It is fxfix's own, and can never
// pass for an MDP packet: its tag gives the first message a size beyond the datagram's.
#pragma once

#include <array>
#include <optional>

#include "host/fixing/windows/evidence.hpp"
#include "host/market/capture/datagram.hpp"

namespace fxfix {

struct ContradictionFrame {
  static constexpr Endpoint kDestination{0xefff'0301, 13'998};  // 239.255.3.1
  static constexpr std::string_view kTag = "fxfix-contradict";

  // Little-endian, like the feed. A later release may append fields.
  struct Payload {
    std::array<char, kTag.size()> tag{};
    std::int64_t start_ns = 0;
    std::int64_t end_ns = 0;
    std::uint32_t bits = 0;
    std::uint32_t disputed_packet = 0;
    std::array<char, 32> symbol{};
  };
  static_assert(sizeof(Payload) == 72);

  [[nodiscard]] Payload Encode() const noexcept {
    Payload payload{.start_ns = key.window.start.time_since_epoch().count(),
                    .end_ns = key.window.end.time_since_epoch().count(),
                    .bits = found.bits,
                    .disputed_packet = found.disputed_packet};
    kTag.copy(payload.tag.data(), payload.tag.size());
    key.symbol.View().copy(payload.symbol.data(), payload.symbol.size());
    return payload;
  }

  [[nodiscard]] static std::optional<ContradictionFrame> TryFrom(
      const Datagram& datagram) noexcept {
    if (datagram.destination != kDestination || datagram.payload.size() < sizeof(Payload) ||
        !TextOf(datagram.payload).starts_with(kTag))
      return std::nullopt;
    const auto payload = Load<Payload>(datagram.payload.data());
    const std::string_view symbol(payload.symbol.data(), payload.symbol.size());
    return ContradictionFrame{
        {{Timestamp{Duration{payload.start_ns}}, Timestamp{Duration{payload.end_ns}}},
         Symbol(symbol)},
        {payload.bits, payload.disputed_packet}};
  }

  FixingKey key;
  Contradictions found;
};

}  // namespace fxfix
