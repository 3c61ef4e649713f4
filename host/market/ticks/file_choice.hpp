// Chooses the tick files that count for one instrument in one window, and finds their coverage.
#pragma once

#include <vector>

#include "host/market/ticks/window_filter.hpp"

namespace fxfix {

struct FileSlice {
  const FilteredFile* file = nullptr;
  const TickSlice* slice = nullptr;
};

struct FileChoice {
  std::vector<FileSlice> slices;           // in order of time
  std::optional<Coverage::Extent> extent;  // none if there are no slices
};

// Chooses among the files that hold that kind of tick. Overlapping files, such as one day's trades
// and mbp-1, hold the same events, so only one of them may count.
[[nodiscard]] FileChoice ChooseFiles(std::vector<FileSlice> slices, bool TickFacts::*holds,
                                     Window window);

}  // namespace fxfix
