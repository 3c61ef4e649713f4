// An exact quotient. The division is deferred until it is rounded.
#pragma once

#include <optional>

#include "host/base/values/decimal.hpp"

namespace fxfix {

// scale x numerator / denominator
struct Ratio {
  Decimal numerator;
  Decimal denominator{1, 0};  // positive
  Decimal scale{1, 0};
};

// The nearest multiple of `increment`, printed with its places. Halves go up, toward plus infinity.
// Nothing if that multiple does not fit a Decimal.
// NOLINTNEXTLINE(bugprone-exception-escape): see the definition
[[nodiscard]] std::optional<Decimal> TryRound(const Ratio& ratio,
                                              const Decimal& increment) noexcept;

}  // namespace fxfix
