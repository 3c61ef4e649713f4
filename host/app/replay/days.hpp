// Replays each trading day's files separately, several days in parallel.
#pragma once

#include "host/app/replay/tick_replay.hpp"

namespace fxfix {

// Captures, or tick files, but not both.
struct Inputs {
  std::vector<Input> captures;
  std::vector<TickInput> ticks;
};

// On this thread, as one input.
[[nodiscard]] ReplayResult ReplayTogether(const Inputs& inputs, const ReplayRequest& request,
                                          Calendar& calendar, ControlPath& control);

// A day that fails is listed in the result's failures, and does not stop the others.
[[nodiscard]] ReplayResult ReplayByDay(const Inputs& inputs, const ReplayRequest& request,
                                       Calendar& calendar, ControlPath& control);

}  // namespace fxfix
