// Counts how often each reading of the rules gave CME's published price.
#pragma once

#include <cstdint>
#include <vector>

#include "host/fixing/pricing/fixing.hpp"

namespace fxfix {

struct Reconciliation {
  struct Score {
    Reading reading;
    std::int64_t matched = 0;
  };

  Reading base;
  std::int64_t compared = 0;  // final fixings with a published price
  std::vector<Score> scores;  // best first; ties go to the reading nearest the base
};

[[nodiscard]] Reconciliation Reconcile(const std::vector<Fixing>& fixings, const Reading& base);

}  // namespace fxfix
