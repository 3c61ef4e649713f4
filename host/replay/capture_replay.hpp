// Runs captures through the pipeline.
#pragma once

#include "host/input/input.hpp"
#include "host/replay/replay.hpp"

namespace fxfix {

[[nodiscard]] ReplayResult ReplayCaptures(const std::vector<Input>& inputs,
                                          const ReplayRequest& request, Calendar& calendar,
                                          const SpotRates& spot);

}  // namespace fxfix
