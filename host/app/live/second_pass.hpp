// Runs a recording through a packet path of its own, which checks each fetched packet as it would
// one from TCP replay.
#pragma once

#include <set>
#include <stop_token>

#include "host/app/live/recording.hpp"
#include "host/app/live/settings.hpp"
#include "host/control/amendments.hpp"

namespace fxfix {

// The windows that lack packets, and what a packet path needs to plan them.
struct WantedWindows {
  std::set<FixingKey> keys;
  std::set<std::pair<Date, Symbol>> needed;
  std::vector<ListedExpiry> listed;
};

// The evidence of the wanted windows; none if it was stopped.
[[nodiscard]] std::vector<RecoveredWindow> RunSecondPass(Recording& recording,
                                                         const WantedWindows& wanted,
                                                         const Settings& settings,
                                                         const Rulebook& rules,
                                                         const std::stop_token& stop);

}  // namespace fxfix
