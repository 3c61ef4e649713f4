#include "host/core/ratio.hpp"

#include <boost/multiprecision/cpp_int.hpp>

#include "host/core/assert.hpp"

namespace fxfix {
namespace {

// Two 128-bit factors and two powers of ten below 2^128 fit; the type needs no heap.
using Wide = boost::multiprecision::int1024_t;

Wide PowerOfTen(int exponent) {
  return boost::multiprecision::pow(Wide{10}, static_cast<unsigned>(exponent));
}

}  // namespace

// NOLINTNEXTLINE(bugprone-exception-escape): Boost throws only on a division by zero
std::optional<Decimal> TryRound(const Ratio& ratio, const Decimal& increment) noexcept {
  FXFIX_ASSERT(ratio.denominator.IsPositive() && increment.IsPositive());
  const Wide above = Wide{ratio.scale.Units()} * ratio.numerator.Units() *
                     PowerOfTen(ratio.denominator.Places() + increment.Places());
  const Wide below = Wide{ratio.denominator.Units()} * increment.Units() *
                     PowerOfTen(ratio.scale.Places() + ratio.numerator.Places());

  // floor(above / below + 1/2). The division cuts toward zero, which is not the floor below zero.
  Wide steps;
  Wide remainder;
  divide_qr(Wide{2 * above + below}, Wide{2 * below}, steps, remainder);
  if (remainder < 0) --steps;

  const Wide units = steps * increment.Units();
  if (abs(units) >= Wide{1} << 127U) return std::nullopt;
  return Decimal(static_cast<Int128>(units), increment.Places());
}

}  // namespace fxfix
