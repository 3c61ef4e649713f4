// The card's registers, and what it writes. fxfix_card_pkg.sv and kernel.xml say the same.
#pragma once

#include <array>
#include <cstdint>
#include <string_view>

#include "kernels/layout.hpp"

namespace fxfix::card {

inline constexpr std::string_view kKernelName = "fxfix";
inline constexpr std::string_view kSimulatedPlatform = "fxfix_simulated";

// A card of the second layout has the decoder and signs its receipts. It also serves a host of the
// first.
inline constexpr std::uint16_t kFirstLayout = 1;
inline constexpr std::uint16_t kSecondLayout = 2;

inline constexpr std::uint32_t kControlRegister = 0x00;
inline constexpr std::uint32_t kStartBit = 1U << 0U;
inline constexpr std::uint32_t kDoneBit = 1U << 1U;
inline constexpr std::uint32_t kIdleBit = 1U << 2U;

struct Argument {
  std::string_view name;
  std::uint32_t id = 0;
  std::uint32_t offset = 0;
  std::uint32_t size = 0;  // 8 for a buffer
};

inline constexpr Argument kEvents{"events", 0, 0x10, 8};
inline constexpr Argument kResults{"results", 1, 0x1c, 8};
inline constexpr Argument kEventCount{"event_count", 2, 0x28, 4};
inline constexpr Argument kAnswerRoom{"answer_room", 3, 0x30, 4};
inline constexpr Argument kBatch{"batch", 4, 0x38, 4};
inline constexpr std::array kArguments{kEvents, kResults, kEventCount, kAnswerRoom, kBatch};

// Flags in answer_room. They are no argument of their own, because XRT starts no kernel for a host
// that leaves one unset. To a card of the first layout they are only more room.
inline constexpr std::uint32_t kWantsSecondLayout = 1U << 31U;
inline constexpr std::uint32_t kHoldsFrames = 1U << 30U;  // event_count then counts beats
inline constexpr std::uint32_t kRoomFlags = kWantsSecondLayout | kHoldsFrames;

using Beat = std::array<std::uint64_t, 4>;
static_assert(sizeof(Beat) == sizeof(Event));

inline constexpr std::uint16_t kStatusRejected = 1U << 0U;  // an invalid event, command or frame
inline constexpr std::uint16_t kStatusReadFailed = 1U << 1U;
inline constexpr std::uint16_t kStatusWriteFailed = 1U << 2U;
inline constexpr std::uint16_t kStatusNoRoom = 1U << 3U;     // for an answer
inline constexpr std::uint16_t kStatusMalformed = 1U << 4U;  // a payload

// The last bytes of every result. In an answer it takes the place of SlotSums::reserved.
struct Stamp {
  std::uint16_t layout = kFirstLayout;
  std::uint16_t status = 0;
  std::uint32_t batch = 0;
  std::uint32_t event_count = 0;

  friend bool operator==(const Stamp&, const Stamp&) = default;
};
static_assert(sizeof(Stamp) == sizeof(SlotSums::reserved));

// The first result of a batch, and the last to be written. The answers to its reads follow it.
struct Receipt {
  std::uint32_t answers = 0;
  std::uint32_t clocks = 0;             // from the start until the last answer was in memory
  std::uint64_t batch_signature = 0;    // of the beats as the card read them
  std::uint64_t answers_signature = 0;  // of the answers as it wrote them, with their stamps
  std::array<std::uint32_t, 23> unused{};
  Stamp stamp;
};
static_assert(sizeof(Receipt) == sizeof(SlotSums));

}  // namespace fxfix::card
