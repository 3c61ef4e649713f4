// Computes the volume that would flip an option while its window is still open.
#pragma once

#include "host/exercise/positions/position.hpp"
#include "host/fixing/pricing/fixing_record.hpp"

namespace fxfix {

// The last trade's price, clamped to the current quote; with no trade, the midpoint. None if there
// is neither.
[[nodiscard]] Price CurrentPrice(const WindowTicks& ticks) noexcept;

// The fewest lots that would flip it if traded at `price`, in as many trades as the rule needs.
// Nothing if no volume would.
[[nodiscard]] std::optional<std::int64_t> TryFindLotsToFlip(const FixingInput& input,
                                                            const Rulebook& rules, Price price,
                                                            PositionType type,
                                                            const Decimal& strike);

}  // namespace fxfix
