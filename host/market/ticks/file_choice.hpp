// Which tick files count for one instrument in one window, and what they cover together.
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
  std::optional<Coverage::Extent> extent;  // none if there are none
};

// Among the files that hold that kind of tick. Files that overlap hold the same events, as trades
// and mbp-1 of one day do, so only one of them may count.
[[nodiscard]] FileChoice ChooseFiles(std::vector<FileSlice> slices, bool TickFacts::*holds,
                                     Window window);

}  // namespace fxfix
