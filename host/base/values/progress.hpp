// Progress through a long input.
#pragma once

#include <cstdint>
#include <functional>

namespace fxfix {

struct Progress {
  std::uint64_t done_bytes = 0;
  std::uint64_t total_bytes = 0;  // zero if unknown
};

using ProgressObserver = std::function<void(Progress)>;

}  // namespace fxfix
