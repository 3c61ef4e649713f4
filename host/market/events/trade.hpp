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
  std::int32_t fills = 0;  // its orders, less the aggressor
};

// The best bid and ask. A side that is empty has no price.
struct Quote {
  Price bid;
  Price ask;

  // Only such a quote has a midpoint. No price is the largest, so a missing bid fails too.
  [[nodiscard]] constexpr bool IsTwoSided() const noexcept { return !ask.IsNone() && bid < ask; }
  friend constexpr bool operator==(const Quote&, const Quote&) = default;
};

}  // namespace fxfix
