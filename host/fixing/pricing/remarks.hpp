// The words that go with a fixing: why this tier, and what a reader should know.
#pragma once

#include <string>
#include <vector>

#include "host/fixing/pricing/fixing.hpp"
#include "host/fixing/pricing/valuation.hpp"

namespace fxfix {

// What the threshold counts: "trade", "fill" or "lot".
[[nodiscard]] std::string_view UnitOf(Count count) noexcept;

// "7 of 20 trades, no two-sided quote: USD/JPY 149.795"
[[nodiscard]] std::string ExplainTier(const Evidence& evidence, const Valuation& valuation,
                                      const SpotRate* spot, Count count);

// Each cause that keeps the fixing from being final. With none, it is final.
[[nodiscard]] std::vector<std::string> Objections(const Evidence& evidence,
                                                  const Valuation& valuation,
                                                  const Rulebook& rules);

// What is worth knowing, and leaves the status alone.
[[nodiscard]] std::vector<std::string> Asides(const Evidence& evidence, const Rulebook& rules);

// That the published price differs from ours, and under which readings it would not.
[[nodiscard]] std::string ExplainDifference(const Fixing& fixing, const Reading& base);

}  // namespace fxfix
