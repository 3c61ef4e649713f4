// A window under heavy load, for benchmarks: one line and four instruments, with one message in
// each packet. Nine in ten are book messages of one to three entries, and the rest are trades.
#pragma once

#include <functional>

#include "sim/exchange/session.hpp"

namespace fxfix::sim {

// `count` packets, a handful of which define the instruments and prove the window's edges.
std::vector<Answer> SimulateLoad(const Rulebook& rules, const Scenario& scenario,
                                 std::uint32_t count,
                                 const std::function<void(const Arrival&)>& receive);

inline constexpr std::uint32_t kLeastLoad = 100;

}  // namespace fxfix::sim
