// The checks of a frame that need no knowledge of earlier frames, and so can run on another core.
#pragma once

#include <bit>
#include <cstdint>
#include <span>

#include "host/base/values/endpoint.hpp"
#include "host/market/capture/frame.hpp"
#include "host/market/mdp/packet.hpp"

namespace fxfix {

// Nine packets in ten are routine. Such a packet holds one book message or one trade summary, which
// is prompt and not resent, and its checksum has not failed. It takes short cuts, which a test
// compares with the way that any packet can take.
enum class Routine : std::uint8_t {
  kNo,
  kBook,  // that ends its event
  kTrades,
};

// Where a packet went and what kind it is, in eight bytes that are compared at once.
struct alignas(std::uint64_t) Heading {
  std::uint16_t port = 0;
  Checksum checksum = Checksum::kAbsent;
  Routine routine = Routine::kNo;
  std::uint32_t address = 0;

  [[nodiscard]] Endpoint Destination() const noexcept { return {address, port}; }
  [[nodiscard]] std::uint64_t Bits() const noexcept { return std::bit_cast<std::uint64_t>(*this); }
};

struct CheckedFrame {
  Packet packet;  // meaningful only if there is no defect
  Heading heading;
  CheckResult check;
};

// It never finds a packet routine.
void CheckFrame(const Datagram& datagram, CheckedFrame& checked) noexcept;
// One result for each frame.
void CheckFrames(std::span<const Frame> frames, CheckedFrame* checked) noexcept;

// kMinTime if the frame holds no valid MDP packet.
[[nodiscard]] Timestamp SendingTimeOf(const Frame& frame) noexcept;

}  // namespace fxfix
