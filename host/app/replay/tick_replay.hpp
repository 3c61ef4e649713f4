// Computes the fixings in tick files.
#pragma once

#include "host/app/replay/replay.hpp"
#include "host/market/ticks/tick_file.hpp"

namespace fxfix {

[[nodiscard]] ReplayResult ReplayTicks(std::vector<TickInput> inputs, const ReplayRequest& request,
                                       Calendar& calendar, ControlPath& control);

}  // namespace fxfix
