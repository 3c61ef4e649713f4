// Builds the page's JSON for a day. Only the page reads it, so the two may change together.
#pragma once

#include <map>
#include <set>

#include "host/output/formats/day_results.hpp"

namespace fxfix {

// `day`, `pairs`, `positions` and `hedges`.
[[nodiscard]] std::vector<Section> ViewOf(const DayResults& day);

// Reduces a window to few enough chart points to send several times a second.
// Lists of points, each a text that starts with its milliseconds into the window:
// `dots` "1500 1.08495 12" (a price and its lots), `quotes` "1500 1.08490 1.08495" (no prices if
// there is no midpoint), and `running` "1500 1.0849612 1" (the unrounded fixing and its tier).
[[nodiscard]] Record ChartOf(const FixingRecord& record);

// The rest of a larger book is only counted.
inline constexpr std::size_t kMaxRowsShown = 500;

struct PositionsView {
  Section positions;  // each exercise, with `could_flip` and `flip_lots`
  std::map<const FixingRecord*, std::set<Decimal>> strikes;  // of the rows shown
};

// Ranks the positions: first those that could still flip, then those nearest the strike.
[[nodiscard]] PositionsView ViewPositions(const DayResults& day);

// With no line end in it, and nothing that could end a script element.
[[nodiscard]] std::string ToPageJson(std::span<const Section> sections);

}  // namespace fxfix
