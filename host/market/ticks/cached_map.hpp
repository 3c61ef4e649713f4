// A map that finds a recent key in one step. Each row of a tick file looks up its symbol several
// times, and a tree would mispredict a branch at every level.
#pragma once

#include <array>
#include <bit>
#include <map>
#include <string>
#include <utility>

#include "host/base/values/short_text.hpp"
#include "host/base/values/symbol.hpp"
#include "host/market/events/instrument.hpp"

namespace fxfix {

// Comparing it with a new blank one would wait for the stores that made that.
[[nodiscard]] inline bool IsBlank(const Symbol& symbol) noexcept {
  return *reinterpret_cast<const char*>(&symbol) == '\0';
}

// Bits in which keys are likely to differ.
[[nodiscard]] inline std::uint64_t BitsOfKey(std::string_view text) noexcept {
  return text.size() <= 8 ? BitsInText(text) : WordAt(text, 0) + 3 * WordAt(text, text.size() - 8);
}
[[nodiscard]] inline std::uint64_t BitsOfKey(const Symbol& symbol) noexcept {
  const auto* const bytes = reinterpret_cast<const std::byte*>(&symbol);
  return Load<std::uint64_t>(bytes) + 3 * Load<std::uint64_t>(bytes + 8);
}
[[nodiscard]] inline std::uint64_t BitsOfKey(SecurityId id) noexcept {
  return static_cast<std::uint32_t>(id);
}
[[nodiscard]] inline std::uint64_t BitsOfKey(const std::pair<SecurityId, Symbol>& both) noexcept {
  return BitsOfKey(both.first) + BitsOfKey(both.second);
}

// Values stay where they are until Clear.
template <typename Key, typename Value, std::size_t kRecent = 512>
class CachedMap {
 public:
  using Sought = std::conditional_t<std::is_same_v<Key, std::string>, std::string_view, const Key&>;

  CachedMap() = default;
  CachedMap(CachedMap&&) noexcept = default;
  CachedMap& operator=(CachedMap&&) noexcept = default;

  // Null if it is not there.
  [[nodiscard, gnu::always_inline]] Value* Find(Sought key) noexcept {
    constexpr std::uint64_t kGoldenRatio = 0x9e37'79b9'7f4a'7c15;
    static_assert(std::has_single_bit(kRecent));
    Entry*& recent = recent_[BitsOfKey(key) * kGoldenRatio >> (64 - std::countr_zero(kRecent))];
    if (recent != nullptr && IsSame(recent->first, key)) [[likely]]
      return &recent->second;
    return Search(key, recent);
  }

  // The value of a new key is `first`.
  [[gnu::always_inline]] Value& FindOrAdd(Sought key, const Value& first) {
    Value* const found = Find(key);
    return found != nullptr ? *found : (Add(key) = first);
  }
  [[gnu::always_inline]] Value& operator[](Sought key) {
    Value* const found = Find(key);
    return found != nullptr ? *found : Add(key);
  }

  void Clear() noexcept { *this = {}; }

  [[nodiscard]] const Value& at(const Key& key) const { return entries_.at(key); }
  [[nodiscard]] std::size_t size() const noexcept { return entries_.size(); }
  // In the order of the keys.
  [[nodiscard]] auto begin() noexcept { return entries_.begin(); }
  [[nodiscard]] auto end() noexcept { return entries_.end(); }

 private:
  using Entry = std::pair<const Key, Value>;

  [[nodiscard, gnu::always_inline]] static bool IsSame(const Key& known, Sought key) noexcept {
    if constexpr (std::is_same_v<Key, std::string>) {
      return IsSameText(known, key);
    } else {
      return known == key;
    }
  }

  [[gnu::noinline]] Value* Search(Sought key, Entry*& recent) noexcept {
    const auto found = entries_.find(key);
    if (found == entries_.end()) return nullptr;
    recent = &*found;
    return &found->second;
  }

  [[gnu::noinline]] Value& Add(Sought key) { return entries_[Key(key)]; }

  std::map<Key, Value, std::less<>> entries_;
  std::array<Entry*, kRecent> recent_{};
};

// What a column's few different cells mean, so that each is worked out once.
template <typename Meaning>
class KnownCells {
 public:
  template <typename WorkOut>
  [[nodiscard, gnu::always_inline]] Meaning Of(std::string_view cell, WorkOut work_out) {
    constexpr std::size_t kMaxKnown = 256;
    if (const Meaning* const known = known_.Find(cell)) return *known;
    const Meaning meaning = work_out();
    if (known_.size() < kMaxKnown) known_[cell] = meaning;
    return meaning;
  }

 private:
  CachedMap<std::string, Meaning, 64> known_;
};

}  // namespace fxfix
