// Compares two tick files over the time that both cover.
#pragma once

#include "host/market/ticks/tick_slice.hpp"

namespace fxfix {

// The coarsest of a second, a millisecond, a microsecond and a nanosecond in which all its times
// are whole. Vendors cut their stamps to different lengths.
[[nodiscard]] Duration PrecisionOf(const TickSlice& slice);
[[nodiscard]] inline Timestamp CutTo(Duration precision, Timestamp time) noexcept {
  return time - time.time_since_epoch() % precision;
}

// Whether `other` has each of the slice's trades or quotes that lie in its span. A file may begin
// or end amid the ticks of one instant, so the ends of the span are left out.
[[nodiscard]] bool AreTradesIn(const TickSlice& slice, const TickSlice& other);
[[nodiscard]] bool AreQuotesIn(const TickSlice& slice, const TickSlice& other, Window window);

}  // namespace fxfix
