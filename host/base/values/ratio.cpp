#include "host/base/values/ratio.hpp"

#include <boost/multiprecision/cpp_int.hpp>

#include "host/base/values/assert.hpp"

namespace fxfix {
namespace {

// Two 128-bit factors and two powers of ten below 2^128 fit; the type needs no heap.
using Wide = boost::multiprecision::int1024_t;

Wide PowerOfTen(int exponent) {
  return boost::multiprecision::pow(Wide{10}, static_cast<unsigned>(exponent));
}

// A product that tracks whether it still fits 128 bits, with room to be doubled.
struct Narrow {
  Narrow& Times(Int128 factor) noexcept {
    fits = fits && !__builtin_mul_overflow(value, factor, &value) && value >> 124U == value >> 127U;
    return *this;
  }
  Narrow& TimesTenTo(int exponent) noexcept {
    fits = fits && exponent <= Decimal::kMaxPlaces;
    return fits && exponent > 0 ? Times(kPowersOfTen[static_cast<std::size_t>(exponent)]) : *this;
  }

  Int128 value;
  bool fits = true;
};

// The divisor is positive.
Int128 FloorOfQuotient(Int128 dividend, Int128 divisor) noexcept {
  return (dividend < 0 ? dividend - divisor + 1 : dividend) / divisor;
}

// The fast path, in 128 bits, which real prices fit. Nothing on overflow.
std::optional<Decimal> TryRoundNarrow(const Ratio& ratio, const Decimal& increment) noexcept {
  const int exponent = ratio.denominator.Places() + increment.Places() - ratio.scale.Places() -
                       ratio.numerator.Places();
  const Narrow above =
      Narrow{ratio.scale.Units()}.Times(ratio.numerator.Units()).TimesTenTo(exponent);
  const Narrow below =
      Narrow{ratio.denominator.Units()}.Times(increment.Units()).TimesTenTo(-exponent);
  if (!above.fits || !below.fits) return std::nullopt;
  const Int128 steps = below.value == 1
                           ? above.value
                           : FloorOfQuotient(2 * above.value + below.value, 2 * below.value);
  const Narrow units = Narrow{steps}.Times(increment.Units());
  return units.fits ? std::optional(Decimal(units.value, increment.Places())) : std::nullopt;
}

std::optional<Decimal> TryRoundWide(const Ratio& ratio, const Decimal& increment) {
  const Wide above = Wide{ratio.scale.Units()} * ratio.numerator.Units() *
                     PowerOfTen(ratio.denominator.Places() + increment.Places());
  const Wide below = Wide{ratio.denominator.Units()} * increment.Units() *
                     PowerOfTen(ratio.scale.Places() + ratio.numerator.Places());

  // floor(above / below + 1/2). Division truncates toward zero, so negative results need
  // correcting.
  Wide steps;
  Wide remainder;
  divide_qr(Wide{2 * above + below}, Wide{2 * below}, steps, remainder);
  if (remainder < 0) --steps;

  const Wide units = steps * increment.Units();
  if (abs(units) >= Wide{1} << 127U) return std::nullopt;
  return Decimal(static_cast<Int128>(units), increment.Places());
}

}  // namespace

std::optional<Decimal> TryRound(const Ratio& ratio, const Decimal& increment) noexcept {
  FXFIX_ASSERT(ratio.denominator.IsPositive() && increment.IsPositive());
  if (const auto rounded = TryRoundNarrow(ratio, increment)) return rounded;
  try {
    return TryRoundWide(ratio, increment);
  } catch (...) {
    FXFIX_ASSERT(false);  // Boost throws only on a division by zero
  }
}

}  // namespace fxfix
