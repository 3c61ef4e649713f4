// The stream that the decoder takes: payloads and commands. docs/offload.md says what each does.
#pragma once

#include <bit>
#include <cstddef>
#include <cstdint>
#include <span>

#include "kernels/layout.hpp"

namespace fxfix::stream {

inline constexpr std::size_t kInstrumentCount = 1'024;
inline constexpr std::size_t kChannelCount = 128;
inline constexpr std::size_t kMaxPayloadBytes = 4'096;

// The watch table has one row in each way for a SecurityID. The host picks a way whose row is free.
inline constexpr unsigned kWayCount = 4;
inline constexpr unsigned kRowBits = 10;
inline constexpr unsigned kRowCount = 1U << kRowBits;

// The id's four digits of ten bits, the n-th rotated left by n x way, combined by exclusive or.
[[nodiscard]] constexpr unsigned RowOf(std::uint32_t security_id, unsigned way) noexcept {
  unsigned row = 0;
  for (unsigned n = 0; n < 4; ++n) {
    const unsigned digit = (security_id >> (n * kRowBits)) % kRowCount;
    row ^= digit << (n * way) | digit >> (kRowBits - n * way);
  }
  return row % kRowCount;
}

// Kinds below kStart are those of an Event, which the decoder passes on unchanged.
enum class CommandKind : std::uint8_t {
  kStart = 16,     // flags
  kWatch = 17,     // way, value (the SecurityID), instrument
  kUnwatch = 18,   // way, value (the SecurityID)
  kAssign = 19,    // instrument, channel, depth
  kAttach = 20,    // instrument, slot, value (the widest spread), flags
  kDetach = 21,    // instrument
  kForget = 22,    // instrument
  kEntry = 23,     // instrument, type, action, level, value (the price)
  kMark = 24,      // instrument
  kReport = 25,    // instrument, time_ns
  kWithdraw = 26,  // instrument, time_ns
  kAdvance = 27,   // channel, time_ns
  kDoubt = 28,     // channel
  kEndEvent = 29,  // channel
  kUnmark = 30,    // channel
  kRunTo = 31,     // offset
  kSkipTo = 32,    // offset
};

// Flags of kStart.
inline constexpr std::uint8_t kBySendingTime = 1U << 0U;
inline constexpr std::uint8_t kTradesWithoutAggressor = 1U << 1U;
inline constexpr std::uint8_t kImpliedQuotes = 1U << 2U;
// Flag of kAttach.
inline constexpr std::uint8_t kWithQuote = 1U << 0U;

inline constexpr std::int64_t kAnySpread = -1;  // the widest spread is unsigned
inline constexpr std::uint16_t kEndOfPayload = 0xffff;

// Its time, slot and kind lie where an Event's do. A field that the kind does not use is zero.
struct Command {
  std::int64_t time_ns = 0;
  std::int64_t value = 0;
  std::uint16_t instrument = 0;
  std::uint8_t channel = 0;
  std::uint8_t depth = 0;
  std::uint8_t way = 0;
  char type = 0;            // MDEntryType
  std::uint8_t action = 0;  // MDUpdateAction
  std::uint8_t level = 0;   // MDPriceLevel
  std::uint16_t offset = 0;
  std::uint16_t reserved = 0;
  Slot slot{};
  CommandKind kind{};
  std::uint8_t flags = 0;
};
static_assert(sizeof(Command) == sizeof(Event));
static_assert(offsetof(Command, kind) == offsetof(Event, kind));

// One clock of the AXI4-Stream. The first byte is the lowest.
using Word = std::uint64_t;

// Bits of tuser.
inline constexpr std::uint8_t kIsCommand = 1U << 0U;
inline constexpr std::uint8_t kIsHeld = 1U << 1U;

// In memory, each packet of the stream is a frame: this word, then its bytes, padded to a word.
struct FrameHeader {
  std::uint16_t bytes = 0;   // with none, the frame only pads a batch
  std::uint8_t user = 0;     // tuser
  std::uint8_t channel = 0;  // tdest
  std::uint32_t reserved = 0;

  [[nodiscard]] constexpr std::size_t Words() const noexcept {
    return (bytes + sizeof(Word) - 1) / sizeof(Word);
  }
};
static_assert(sizeof(FrameHeader) == sizeof(Word));

// A view of the first frame among some words.
class FrameView {
 public:
  explicit constexpr FrameView(std::span<const Word> words) noexcept
      : words_(words.first(1 + std::bit_cast<FrameHeader>(words.front()).Words())) {}

  [[nodiscard]] constexpr FrameHeader Header() const noexcept {
    return std::bit_cast<FrameHeader>(words_.front());
  }
  [[nodiscard]] constexpr std::span<const Word> Whole() const noexcept { return words_; }
  [[nodiscard]] constexpr std::span<const Word> Body() const noexcept { return words_.subspan(1); }
  [[nodiscard]] constexpr bool IsRead() const noexcept {
    constexpr unsigned kKindShift = 8 * (offsetof(Event, kind) % sizeof(Word));
    return (Header().user & kIsCommand) != 0 &&
           static_cast<EventKind>(words_.back() >> kKindShift & 0xffU) == EventKind::kRead;
  }

 private:
  std::span<const Word> words_;
};

}  // namespace fxfix::stream
