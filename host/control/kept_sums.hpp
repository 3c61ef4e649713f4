// Recomputes the sums of a window that the card has failed to give.
#pragma once

#include "host/fixing/pricing/tick_history.hpp"

namespace fxfix {

// The evidence, with sums from the window's kept ticks, and flawed if some were not kept.
[[nodiscard]] Evidence WithKeptSums(Evidence evidence, const TickHistory& history);

}  // namespace fxfix
