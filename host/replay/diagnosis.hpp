// Says what was wrong with a replay's input.
#pragma once

#include "host/input/input.hpp"
#include "host/replay/replay.hpp"

namespace fxfix {

// "a.pcap and 2 other files"
[[nodiscard]] std::string NameInput(const ReplayRequest& request);
// Throws Error, with the time that the input does cover.
[[noreturn]] void RefuseUntouched(const ReplayRequest& request, const Rulebook& rules,
                                  Span covered);

// Warns of what captures lacked, and notes it on the fixings. Throws Error if they gave no result.
void Diagnose(const std::vector<Input>& inputs, const ReplayRequest& request, Pipeline& pipeline,
              const Rulebook& rules, ReplayResult& result);

}  // namespace fxfix
