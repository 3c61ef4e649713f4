// Ranks positions for the page: first those that could still flip, then those nearest the strike.
#pragma once

#include <map>
#include <set>

#include "host/output/formats/day_results.hpp"

namespace fxfix {

// The rest of a larger book is only counted.
inline constexpr std::size_t kMaxRowsShown = 500;

struct PositionsView {
  Section positions;  // each exercise, with `could_flip` and `flip_lots`
  std::map<const FixingRecord*, std::set<Decimal>> strikes;  // of the rows shown
};

[[nodiscard]] PositionsView ViewPositions(const DayResults& day);

}  // namespace fxfix
