// Reduces a window to few enough chart points to send several times a second.
#pragma once

#include "host/fixing/pricing/fixing_record.hpp"
#include "host/output/formats/record.hpp"

namespace fxfix {

// Lists of points, each a text that starts with its milliseconds into the window:
// `dots` "1500 1.08495 12" (a price and its lots), `quotes` "1500 1.08490 1.08495" (no prices if
// there is no midpoint), and `running` "1500 1.0849612 1" (the unrounded fixing and its tier).
[[nodiscard]] Record ChartOf(const FixingRecord& record);

}  // namespace fxfix
