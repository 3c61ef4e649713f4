// Works out the fixings in vendors' tick files.
#pragma once

#include "host/app/replay/replay.hpp"
#include "host/market/ticks/tick_file.hpp"

namespace fxfix {

struct TickInput {
  Input input;
  TickFormat format{};
};

[[nodiscard]] ReplayResult ReplayTicks(std::vector<TickInput> inputs, const ReplayRequest& request,
                                       Calendar& calendar, const SpotRates& spot);

}  // namespace fxfix
