// What the exchange lists.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <optional>
#include <string_view>

#include "host/core/decimal.hpp"
#include "host/core/price.hpp"
#include "host/core/time.hpp"

namespace fxfix {

// The exchange's number for an instrument. It may be reused once the instrument has expired.
enum class SecurityId : std::int32_t { kNone = 0x7fff'ffff };

// The exchange's number for a market data channel, such as 314.
enum class ChannelId : std::uint16_t {};

// A short name that needs no heap.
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
  friend constexpr auto operator<=>(const Symbol&, const Symbol&) = default;
  // The default is a call into the C library, and this is three comparisons.
  friend constexpr bool operator==(const Symbol& left, const Symbol& right) noexcept {
    return __builtin_memcmp(left.characters_.data(), right.characters_.data(), kMaxLength) == 0;
  }

 private:
  std::array<char, kMaxLength + 1> characters_{};
};

struct Instrument {
  static constexpr std::uint8_t kMaxDepth = 10;

  SecurityId id{};
  Symbol symbol{};
  Symbol group{};  // status messages may name the group in place of the instrument
  Decimal display_factor{};
  Decimal tick{};  // in conventional units
  std::optional<ChannelId> channel{};
  std::uint8_t depth = kMaxDepth;  // levels in its book

  [[nodiscard]] Decimal Conventional(Price price) const noexcept {
    return Decimal(price.billionths, Price::kPlaces) * display_factor;
  }
  friend bool operator==(const Instrument&, const Instrument&) = default;
};

}  // namespace fxfix
