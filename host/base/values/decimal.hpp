// An exact decimal number: a price in conventional units, a tick, a display factor.
#pragma once

#include <array>
#include <compare>
#include <optional>
#include <string>
#include <string_view>

namespace fxfix {

__extension__ using Int128 = __int128;

// units x 10^-places. The places are kept for printing, and make no difference to comparisons.
class Decimal {
 public:
  static constexpr int kMaxDigits = 18;  // of parsed text, so that a product of two always fits

  static constexpr int kMaxPlaces = 38;  // the largest power of ten that fits

  constexpr Decimal() = default;
  constexpr Decimal(Int128 units, int places) : units_(units), places_(places) {}

  // Takes "-1.0850", ".5" and "1.0E-4"; nothing around it, and no separators.
  [[nodiscard]] static std::optional<Decimal> TryParse(std::string_view text) noexcept;

  [[nodiscard]] constexpr Int128 Units() const noexcept { return units_; }
  [[nodiscard]] constexpr int Places() const noexcept { return places_; }
  [[nodiscard]] constexpr bool IsPositive() const noexcept { return units_ > 0; }
  [[nodiscard]] constexpr bool IsZero() const noexcept { return units_ == 0; }

  // The same number with no trailing zeros beyond `least_places`, and at least that many places.
  [[nodiscard]] Decimal Trimmed(int least_places = 0) const noexcept;
  // Its significant digits, without the zeros on either side: 25 for 0.002500.
  [[nodiscard]] Int128 Digits() const noexcept;
  [[nodiscard]] std::string ToString() const;

  // These assert that the result fits.
  friend Decimal operator+(const Decimal& left, const Decimal& right) noexcept;
  friend Decimal operator*(const Decimal& left, const Decimal& right) noexcept;
  friend Decimal operator-(const Decimal& value) noexcept { return {-value.units_, value.places_}; }
  friend Decimal operator-(const Decimal& left, const Decimal& right) noexcept {
    return left + -right;
  }

  friend std::strong_ordering operator<=>(const Decimal& left, const Decimal& right) noexcept;
  friend bool operator==(const Decimal& left, const Decimal& right) noexcept {
    return std::is_eq(left <=> right);
  }

 private:
  Int128 units_ = 0;
  int places_ = 0;
};

inline constexpr auto kPowersOfTen = [] {
  std::array<Int128, Decimal::kMaxPlaces + 1> powers{1};
  for (std::size_t i = 1; i < powers.size(); ++i) powers[i] = 10 * powers[i - 1];
  return powers;
}();

}  // namespace fxfix
