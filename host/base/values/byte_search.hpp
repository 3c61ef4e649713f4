// Searches text 64 bytes at a time, with SSE2 or NEON, which every processor of its kind has.
#pragma once

#if defined(__SSE2__)
#include <emmintrin.h>
#elif defined(__aarch64__)
#include <arm_neon.h>
#endif

#include <array>
#include <bit>
#include <cstdint>
#include <cstring>
#include <string_view>

namespace fxfix {

// Sixteen bytes of text, or the outcome of a test for each. Bytes beyond ASCII are negative.
using ByteLanes [[gnu::vector_size(16)]] = signed char;

[[nodiscard]] inline ByteLanes LanesAt(const char* from) noexcept {
  ByteLanes lanes;
  std::memcpy(&lanes, from, sizeof lanes);
  return lanes;
}

template <typename... Chars>
[[nodiscard]] inline ByteLanes LanesEqual(ByteLanes lanes, Chars... any) noexcept {
  return ((lanes == static_cast<signed char>(any)) | ...);
}

// A bit for each lane that passed a test, the first lane's lowest.
[[nodiscard]] inline std::uint64_t BitsOfLanes(ByteLanes passed) noexcept {
#if defined(__SSE2__)
  return static_cast<std::uint32_t>(_mm_movemask_epi8(reinterpret_cast<__m128i>(passed)));
#elif defined(__aarch64__)
  constexpr ByteLanes kWeights{1, 2, 4, 8, 16, 32, 64, -128, 1, 2, 4, 8, 16, 32, 64, -128};
  const auto bits = reinterpret_cast<uint8x16_t>(passed & kWeights);
  return vaddv_u8(vget_low_u8(bits)) | std::uint64_t{vaddv_u8(vget_high_u8(bits))} << 8U;
#else
  std::uint64_t bits = 0;
  for (unsigned lane = 0; lane < sizeof passed; ++lane)
    bits |= std::uint64_t{passed[lane] != 0} << lane;
  return bits;
#endif
}

inline constexpr std::size_t kSearchBlockBytes = 64;

// The same for a block. The test takes an address, and gives the outcomes for the lanes there.
template <typename Test>
[[nodiscard, gnu::always_inline]] inline std::uint64_t BitsOfBlock(const char* at,
                                                                   const Test& test) noexcept {
  return BitsOfLanes(test(at)) | BitsOfLanes(test(at + 16)) << 16U |
         BitsOfLanes(test(at + 32)) << 32U | BitsOfLanes(test(at + 48)) << 48U;
}

// The places of the bytes that pass a test, in order. The test may look at the sixteen bytes after
// its own too, which are zeros beyond the end of the text.
template <typename Test>
class ByteSearch {
 public:
  ByteSearch(std::string_view text, Test test) noexcept : text_(text), test_(test) {}

  // The size of the text if there is none left.
  [[nodiscard, gnu::always_inline]] std::size_t Next() noexcept {
    if (bits_ == 0) {
      const Block next = FindBlock(text_, block_ + kBlockBytes, test_);
      block_ = next.start;
      bits_ = next.bits;
    }
    const auto bit = static_cast<std::size_t>(std::countr_zero(bits_));
    bits_ &= bits_ - 1;
    return block_ + bit;
  }

 private:
  static constexpr std::size_t kBlockBytes = kSearchBlockBytes;
  static constexpr std::size_t kReach = kBlockBytes + sizeof(ByteLanes);

  struct Block {
    std::size_t start = 0;
    std::uint64_t bits = 0;
  };

  [[nodiscard, gnu::noinline]] static std::uint64_t BitsNearEnd(std::string_view rest,
                                                                Test test) noexcept {
    std::array<char, kReach> padded{};
    rest.copy(padded.data(), rest.size());
    const std::uint64_t bits = BitsOfBlock(padded.data(), test);
    return rest.size() < kBlockBytes ? bits & ((std::uint64_t{1} << rest.size()) - 1) : bits;
  }

  // Apart, so that its constants do not take the registers of the caller's loop.
  [[nodiscard, gnu::noinline]] static Block FindBlock(std::string_view text, std::size_t start,
                                                      Test test) noexcept {
    for (; start + kReach <= text.size(); start += kBlockBytes) {
      if (const std::uint64_t bits = BitsOfBlock(text.data() + start, test)) return {start, bits};
    }
    for (; start < text.size(); start += kBlockBytes) {
      if (const std::uint64_t bits = BitsNearEnd(text.substr(start), test)) return {start, bits};
    }
    return {text.size(), 1};
  }

  std::string_view text_;
  Test test_;
  std::size_t block_ = 0 - kBlockBytes;
  std::uint64_t bits_ = 0;  // of the places in that block that are still to come
};

// The place of each of these characters.
template <typename... Chars>
[[nodiscard]] auto SearchFor(std::string_view text, Chars... any) noexcept {
  return ByteSearch(text, [any...](const char* at) { return LanesEqual(LanesAt(at), any...); });
}

[[nodiscard]] inline std::size_t CountLineEnds(std::string_view text) noexcept {
  constexpr std::size_t kMostInALane = 127;
  std::size_t count = 0;
  while (text.size() >= kMostInALane * sizeof(ByteLanes)) {
    ByteLanes counts{};
    for (std::size_t i = 0; i < kMostInALane; ++i)
      counts -= LanesEqual(LanesAt(&text[i * sizeof counts]), '\n');
    for (unsigned lane = 0; lane < sizeof counts; ++lane)
      count += static_cast<std::uint8_t>(counts[lane]);
    text.remove_prefix(kMostInALane * sizeof counts);
  }
  for (const char byte : text) count += byte == '\n' ? 1 : 0;
  return count;
}

}  // namespace fxfix
