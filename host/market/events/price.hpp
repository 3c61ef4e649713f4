// A price as the feed quotes it.
#pragma once

#include <compare>
#include <cstdint>

#include "kernels/layout.hpp"

namespace fxfix {

// In billionths of the feed's unit. Times the instrument's display factor, it is the conventional
// price.
struct Price {
  static constexpr int kPlaces = 9;

  std::int64_t billionths = kNoPrice;

  [[nodiscard]] constexpr bool IsNone() const noexcept { return billionths == kNoPrice; }
  friend constexpr auto operator<=>(const Price&, const Price&) = default;
};

}  // namespace fxfix
