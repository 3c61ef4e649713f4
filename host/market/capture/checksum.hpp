// One pass over a packet gives both its share of the UDP checksum, and a fingerprint by which to
// compare it with its copy on the other line.
#pragma once

#include <array>
#include <cstdint>

#include "host/base/values/bytes.hpp"

namespace fxfix {

// kAbsent: the sender wrote none, or we were given only the payload.
enum class Checksum : std::uint8_t { kUnverified, kAbsent, kPassed, kFailed };

// A sum of 16-bit words in any byte order, not yet folded. It works in words of 32 bits, because
// 2^16 is 1 in the checksum's arithmetic.
using WordSum = std::uint64_t;

[[nodiscard]] constexpr WordSum SumOfWords(std::uint64_t words) noexcept {
  return (words & 0xffff'ffffU) + (words >> 32U);
}

struct ByteSums {
  WordSum words = 0;
  std::uint64_t fingerprint = 0;  // unlike `words`, it changes when words change places
};

// The 16 bytes before the end must be readable, even if `bytes` is shorter.
[[nodiscard]] inline ByteSums SumBytes(Bytes bytes) noexcept {
  using Pair [[gnu::vector_size(16)]] = std::uint64_t;
  static constexpr std::array<std::uint64_t, 4> kMasks{0, 0, ~0ULL, ~0ULL};
  const std::size_t rest = bytes.size() % sizeof(Pair);
  const std::byte* const end = bytes.data() + bytes.size();

  Pair sum =
      Load<Pair>(end - sizeof(Pair)) & Load<Pair>(std::as_bytes(std::span(kMasks)).data() + rest);
  if (rest % 2 != 0) sum = sum << 8U | sum >> 56U;  // back into step with the words
  Pair high = sum >> 32U;
  Pair by_place = sum;
  const auto add = [&](const std::byte* at) {
    const Pair pair = Load<Pair>(at);
    sum += pair;
    high += pair >> 32U;
    by_place += sum;
  };
  const std::byte* at = bytes.data();
  for (const std::byte* const last = at + (bytes.size() & ~std::size_t{31}); at != last; at += 32) {
    add(at);
    add(at + sizeof(Pair));
  }
  if ((bytes.size() & sizeof(Pair)) != 0) add(at);
  const Pair words = sum - (high << 32U) + high;
  const WordSum total = words[0] + words[1];
  return {total,
          total + by_place[0] * 0x9e37'79b9'7f4a'7c15U + by_place[1] * 0xc2b2'ae3d'27d4'eb4fU};
}

}  // namespace fxfix
