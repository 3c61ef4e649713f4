// The bytes that cross between host and kernel. fxfix_pkg.sv holds the same layouts for the RTL.
#pragma once

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <limits>

namespace fxfix {

static_assert(std::endian::native == std::endian::little, "the layouts are little-endian");

__extension__ using Int128 = __int128;

// One instrument in one window.
enum class Slot : std::uint16_t {};

inline constexpr std::size_t kSlotCount = 512;
inline constexpr std::int64_t kMaxWindowNs = (std::int64_t{1} << 47) - 1;
inline constexpr std::int64_t kNoPrice = std::numeric_limits<std::int64_t>::max();

enum class EventKind : std::uint8_t {
  kNothing = 0,  // pads a batch
  kOpen = 1,     // clears the slot and gives it a window
  kTrade = 2,
  kRetract = 3,  // undoes the trade with the same fields
  kQuote = 4,    // the best bid and ask from this time on
  kRead = 5,     // asks for the sums as they would stand at this time
};

struct Event {
  std::int64_t time_ns = 0;  // open: the window's start
  std::int64_t first = 0;    // open: the window's length in ns; trade: price; quote: bid
  std::int64_t second = 0;   // trade: size; quote: ask
  std::int32_t fills = 0;    // trade: resting orders filled
  Slot slot{};
  EventKind kind = EventKind::kNothing;
  std::uint8_t reserved = 0;
};
static_assert(sizeof(Event) == 32);

// Either fault voids the slot's sums until it is opened again.
inline constexpr std::uint16_t kFaultOverflow = 1U << 0U;
inline constexpr std::uint16_t kFaultDisorder = 1U << 1U;  // a quote ended before it began

// The answer to a read. "Twice mid" is bid + ask, which needs no division.
struct SlotSums {
  Int128 notional = 0;             // price x size; over `volume`
  Int128 twice_mid_by_time = 0;    // over `quoted_ns`
  Int128 twice_mid_by_quote = 0;   // over `quotes`
  Int128 twice_mid_by_second = 0;  // over `seconds`
  std::int64_t volume = 0;
  std::int64_t trades = 0;
  std::int64_t fills = 0;
  std::int64_t quoted_ns = 0;
  std::int64_t quotes = 0;
  std::int64_t seconds = 0;
  Slot slot{};
  std::uint16_t faults = 0;
  std::array<std::uint32_t, 3> reserved{};

  friend bool operator==(const SlotSums&, const SlotSums&) = default;
};
static_assert(sizeof(SlotSums) == 128);

}  // namespace fxfix
