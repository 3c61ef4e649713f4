// Tells the user what was amiss with the input of a finished replay.
#pragma once

#include "host/replay/replay.hpp"

namespace fxfix {

// Warns of what was passed over, and throws Error if that left no result or one asked for is
// missing.
void Diagnose(const ReplayRequest& request, Pipeline& pipeline, const Rulebook& rules,
              const ReplayResult& result);

}  // namespace fxfix
