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
// Whether both cover the window, have the same volume at each price in it, and either both or
// neither have enough trades. Their stamps may differ, and one may split a trade into its fills.
[[nodiscard]] bool GiveTheSameAverage(const TickSlice& slice, const TickSlice& other, Window window,
                                      std::int64_t min_trades);
// Whether both cover the window, and one has the other's trades with their stamps rounded. The
// finer one then says which of those at the edges lie inside.
[[nodiscard]] bool DifferByRounding(const TickSlice& slice, const TickSlice& other, Window window);

}  // namespace fxfix
