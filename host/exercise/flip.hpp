// What it would take, while a window is open, to put an option on the other side of its strike.
#pragma once

#include "host/exercise/positions/position.hpp"
#include "host/fixing/pricing/fixing_record.hpp"

namespace fxfix {

// The last trade, or the nearest that the present quote allows; with no trade, the midpoint.
// None if there is neither.
[[nodiscard]] Price CurrentPrice(const WindowTicks& ticks) noexcept;

// The fewest lots that would do it if they traded at that price, in as many trades as the rule
// needs. Nothing if no volume would.
[[nodiscard]] std::optional<std::int64_t> TryFindLotsToFlip(const FixingInput& input,
                                                            const Rulebook& rules, Price price,
                                                            PositionType type,
                                                            const Decimal& strike);

}  // namespace fxfix
