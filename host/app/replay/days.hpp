// Replays each trading day's files apart, several days at a time.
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

// A day that fails is named among the result's failures, and holds up no other.
[[nodiscard]] ReplayResult ReplayByDay(const Inputs& inputs, const ReplayRequest& request,
                                       Calendar& calendar, ControlPath& control);

}  // namespace fxfix
