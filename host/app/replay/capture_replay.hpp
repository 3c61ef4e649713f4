// Replays captures through the packet path and the control path.
#pragma once

#include "host/app/replay/replay.hpp"
#include "host/base/files/input.hpp"

namespace fxfix {

[[nodiscard]] ReplayResult ReplayCaptures(const std::vector<Input>& inputs,
                                          const ReplayRequest& request, Calendar& calendar,
                                          ControlPath& control);

}  // namespace fxfix
