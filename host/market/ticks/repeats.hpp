// Finds trades that stand twice in one file.
#pragma once

#include <vector>

#include "host/market/ticks/tick_slice.hpp"

namespace fxfix {

// Equal rows can be real trades, so they count as repeats only if they share a serial too, if the
// file goes back in time between them, or if many instants in a row have all their trades in pairs,
// or all in threes.
[[nodiscard]] bool HasRepeats(std::vector<KeptTick> trades, const TickFacts& facts);
[[nodiscard]] bool HasEqualTrades(std::vector<KeptTick> trades);

}  // namespace fxfix
