// Finds equal items among many that are numbered and kept elsewhere. It holds no keys, so a million
// items need one allocation, where a map would need a million.
#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <string_view>
#include <vector>

#include "host/base/values/short_text.hpp"

namespace fxfix {

[[nodiscard]] constexpr std::uint64_t MixHash(std::uint64_t hash, std::uint64_t part) noexcept {
  hash = (hash ^ part) * 0x9e37'79b9'7f4a'7c15;
  return hash ^ hash >> 32U;
}

[[nodiscard]] inline std::uint64_t HashOfText(std::string_view text) noexcept {
  const std::size_t size = text.size();
  std::uint64_t hash = size << 56U;
  if (size < 8) return size == 0 ? hash : MixHash(hash, AsWord(text));
  for (std::size_t at = 0; at + 8 < size; at += 8) hash = MixHash(hash, WordAt(text, at));
  return MixHash(hash, WordAt(text, size - 8));
}

[[nodiscard]] constexpr std::uint64_t HashOfPair(std::uint32_t one, std::uint32_t other) noexcept {
  return MixHash(0, std::uint64_t{one} << 32U | other);
}

class HashIndex {
 public:
  explicit HashIndex(std::size_t expected = 0)
      : slots_(std::bit_ceil(std::max<std::size_t>(2 * expected, 16))) {}

  // The number of the item for which `is_same(number)` holds. If there is none, `number` is added
  // and returned.
  template <typename IsSame>
  [[nodiscard]] std::uint32_t FindOrAdd(std::uint64_t hash, std::size_t number, IsSame is_same) {
    const auto tag = static_cast<std::uint32_t>(MixHash(hash, 0));
    const std::size_t mask = slots_.size() - 1;
    std::size_t at = tag & mask;
    for (; slots_[at].number != kFree; at = (at + 1) & mask) {
      if (slots_[at].tag == tag && is_same(slots_[at].number)) return slots_[at].number;
    }
    slots_[at] = {tag, static_cast<std::uint32_t>(number)};
    if (2 * ++size_ > slots_.size()) Grow();
    return static_cast<std::uint32_t>(number);
  }

 private:
  static constexpr std::uint32_t kFree = ~std::uint32_t{0};

  struct Slot {
    std::uint32_t tag = 0;
    std::uint32_t number = kFree;
  };

  [[gnu::noinline]] void Grow() {
    std::vector<Slot> grown(2 * slots_.size());
    const std::size_t mask = grown.size() - 1;
    for (const Slot slot : slots_) {
      if (slot.number == kFree) continue;
      std::size_t at = slot.tag & mask;
      while (grown[at].number != kFree) at = (at + 1) & mask;
      grown[at] = slot;
    }
    slots_ = std::move(grown);
  }

  std::vector<Slot> slots_;
  std::size_t size_ = 0;
};

}  // namespace fxfix
