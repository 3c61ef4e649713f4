// The files that a simulated desk would have beside its capture.
#pragma once

#include <string>

#include "sim/exchange/session.hpp"

namespace fxfix::sim {

// The [channels] table of a configuration that listens to the simulated exchange.
[[nodiscard]] std::string ChannelsToml(std::optional<std::uint16_t> replay_port);

[[nodiscard]] std::string SpotCsv();

// A small book around the right answers, in options that expire on the window's day.
[[nodiscard]] std::string PositionsCsv(const Rulebook& rules, Window window,
                                       const std::vector<Answer>& answers);

}  // namespace fxfix::sim
