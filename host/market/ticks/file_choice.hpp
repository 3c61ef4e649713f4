// Makes one series of trades, or of quotes, from the files that have an instrument around a window.
#pragma once

#include <vector>

#include "host/market/ticks/window_filter.hpp"

namespace fxfix {

struct FileSlice {
  const FilteredFile* file = nullptr;
  const TickSlice* slice = nullptr;
};

enum class TickSeries : std::uint8_t { kTrades, kQuotes };

struct FileChoice {
  // The file's ticks count from one time, up to but not including the other.
  struct Part : FileSlice {
    Window counts{kMinTime, kMaxTime};
  };

  std::vector<Part> parts;                 // in order of time
  std::optional<Coverage::Extent> extent;  // none if there are no parts
};

// Overlapping files, such as one day's trades and mbp-1, must agree, and only one counts at a time.
// All prices must be in the same units.
[[nodiscard]] FileChoice ChooseFiles(std::vector<FileSlice> slices, TickSeries series,
                                     Window window, std::int64_t min_trades);

}  // namespace fxfix
