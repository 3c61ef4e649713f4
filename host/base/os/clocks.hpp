// The host's two clocks.
#pragma once

#include <chrono>

#include "host/base/values/time.hpp"

namespace fxfix {

struct Now {
  Timestamp wall;    // may be stepped
  Timestamp steady;  // never stepped; only differences are meaningful
};

[[nodiscard]] inline Timestamp ReadSteadyClock() noexcept {
  return Timestamp{std::chrono::steady_clock::now().time_since_epoch()};
}

[[nodiscard]] inline Now ReadClocks() noexcept {
  return {std::chrono::system_clock::now(), ReadSteadyClock()};
}

}  // namespace fxfix
