// The name of a contract or a product. It needs no heap.
#pragma once

#include <algorithm>
#include <array>
#include <compare>
#include <cstddef>
#include <string_view>

namespace fxfix {

class Symbol {
 public:
  static constexpr std::size_t kMaxLength = 20;

  constexpr Symbol() = default;
  // Ends at the first NUL, or after kMaxLength characters.
  constexpr explicit Symbol(std::string_view text) noexcept {
    std::copy_n(text.begin(), std::min({text.size(), text.find('\0'), kMaxLength}),
                characters_.begin());
  }

  [[nodiscard]] constexpr std::string_view View() const noexcept { return characters_.data(); }

  // A search ends on an equal symbol, which the default would compare byte by byte.
  friend constexpr std::strong_ordering operator<=>(const Symbol& left,
                                                    const Symbol& right) noexcept {
    return left == right ? std::strong_ordering::equal : left.characters_ <=> right.characters_;
  }
  // The default would call the C library; this compiles to three comparisons.
  friend constexpr bool operator==(const Symbol& left, const Symbol& right) noexcept {
    return __builtin_memcmp(left.characters_.data(), right.characters_.data(), kMaxLength) == 0;
  }

 private:
  std::array<char, kMaxLength + 1> characters_{};
};

}  // namespace fxfix
