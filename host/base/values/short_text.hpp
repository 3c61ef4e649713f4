// A cell is too short to be worth a loop or a call, so these take it as one or two words.
#pragma once

#include <cstdint>
#include <string_view>

#include "host/base/values/bytes.hpp"

namespace fxfix {

inline constexpr std::uint64_t kEachByte = 0x0101'0101'0101'0101;

// A text of one to eight bytes, with the first lowest and zeros above the last.
[[nodiscard, gnu::always_inline]] inline std::uint64_t AsWord(std::string_view text) noexcept {
  const auto* const bytes = reinterpret_cast<const std::byte*>(text.data());
  const std::size_t size = text.size();
  const auto placed = [bytes]<typename Part>(Part /*unused*/, std::size_t at) {
    return std::uint64_t{Load<Part>(bytes + at)} << 8 * at;
  };
  // The parts overlap, so that the size needs no loop.
  if (size >= 4) return placed(std::uint32_t{}, 0) | placed(std::uint32_t{}, size - 4);
  return placed(std::uint8_t{}, 0) | placed(std::uint8_t{}, size / 2) |
         placed(std::uint8_t{}, size - 1);
}

// The eight bytes from that place on.
[[nodiscard, gnu::always_inline]] inline std::uint64_t WordAt(std::string_view text,
                                                              std::size_t at) noexcept {
  return Load<std::uint64_t>(reinterpret_cast<const std::byte*>(text.data()) + at);
}

[[nodiscard, gnu::always_inline]] inline bool IsSameText(std::string_view left,
                                                         std::string_view right) noexcept {
  const std::size_t size = left.size();
  if (size != right.size()) return false;
  if (size < 8) return size == 0 || AsWord(left) == AsWord(right);
  for (std::size_t at = 0; at + 8 < size; at += 8) {
    if (WordAt(left, at) != WordAt(right, at)) return false;
  }
  return WordAt(left, size - 8) == WordAt(right, size - 8);
}

// All its words, joined by OR.
[[nodiscard, gnu::always_inline]] inline std::uint64_t BitsInText(std::string_view text) noexcept {
  if (text.size() < 8) return text.empty() ? 0 : AsWord(text);
  std::uint64_t bits = WordAt(text, text.size() - 8);
  for (std::size_t at = 0; at + 8 < text.size(); at += 8) bits |= WordAt(text, at);
  return bits;
}

}  // namespace fxfix
