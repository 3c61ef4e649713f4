// The strikes that the exchange lists around a price.
#pragma once

#include <optional>
#include <vector>

#include "host/rules/future.hpp"

namespace fxfix {

struct Strike {
  enum class Why : std::uint8_t { kNearest, kListed, kAdded };

  Decimal price;
  Why why = Why::kListed;
};
constexpr auto NamesOf(Strike::Why /*unused*/) { return NameList("nearest", "listed", "added"); }

// From the lowest: those listed around the settlement price, and those that a day with this low and
// high adds for the next. Throws Error if the prices lie too far apart to be on one scale.
[[nodiscard]] std::vector<Strike> ListStrikes(const Listing& listing, const Decimal& settlement,
                                              const std::optional<Decimal>& low,
                                              const std::optional<Decimal>& high);

}  // namespace fxfix
