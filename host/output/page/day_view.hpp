// Builds the page's JSON for a day. Only the page reads it, so the two may change together.
#pragma once

#include "host/output/formats/day_results.hpp"

namespace fxfix {

// `day`, `pairs`, `positions` and `hedges`.
[[nodiscard]] std::vector<Section> ViewOf(const DayResults& day);

[[nodiscard]] inline Cell InMilliseconds(Timestamp time) {
  return time.time_since_epoch() / std::chrono::milliseconds{1};
}

// With no line end in it, and nothing that could end a script element.
[[nodiscard]] std::string ToPageJson(std::span<const Section> sections);

}  // namespace fxfix
