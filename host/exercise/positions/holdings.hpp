// Groups the rows of a file by account and series.
#pragma once

#include "host/exercise/positions/position.hpp"

namespace fxfix {

// For each of the catalogue's terms, a number that is the same for all spellings of one series. A
// future's lots differ in the price at which they are held, so that is no part of its series.
[[nodiscard]] std::vector<std::uint32_t> NumberSeries(const Catalogue& catalogue);

// A holding is all that one account has of one series. They are numbered in the order of their
// first rows, from zero.
struct HoldingIndex {
  explicit HoldingIndex(const Portfolio& portfolio);

  std::vector<std::uint32_t> of_position;
  std::vector<std::uint32_t> firsts;  // positions
  std::vector<std::int64_t> totals;
  std::vector<std::uint32_t> sizes;  // in rows
};

}  // namespace fxfix
