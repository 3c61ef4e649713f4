// A trade, and the best bid and ask.
#pragma once

#include <cstdint>

#include "host/base/values/time.hpp"
#include "host/market/events/price.hpp"

namespace fxfix {

// A match at one price: one entry of a trade summary.
struct Trade {
  Timestamp time;
  Price price;
  std::int32_t size = 0;   // lots
  std::int32_t fills = 0;  // the orders in it, not counting the aggressor
};

// The best bid and ask. A side that is empty has no price.
struct Quote {
  Price bid;
  Price ask;

  // Only a two-sided quote has a midpoint. kNoPrice is the largest price, so a missing bid fails
  // the comparison.
  [[nodiscard]] constexpr bool IsTwoSided() const noexcept { return !ask.IsNone() && bid < ask; }
  friend constexpr bool operator==(const Quote&, const Quote&) = default;
};

}  // namespace fxfix
