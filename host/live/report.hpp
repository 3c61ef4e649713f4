// What the capture thread says of itself, several times a second.
#pragma once

#include <array>

#include "host/capture/port.hpp"
#include "host/feed/counters.hpp"
#include "host/live/settings.hpp"
#include "host/system/clocks.hpp"

namespace fxfix {

// Until a packet has shown how the exchange's clock stands to ours.
inline constexpr Duration kUnknownCorrection = Duration::min();

struct Report {
  static constexpr Duration kPeriod = std::chrono::milliseconds{200};

  Now now;
  FeedCounters counters;
  bool engines_differ = false;
  bool findings_lost = false;
  // Each in the order of the settings.
  std::array<PortStatistics, CaptureSettings::kMaxPorts> ports{};
  std::array<Hearing, Settings::kMaxGroups> groups{};
  std::array<std::size_t, Settings::kMaxChannels> instruments{};
};

}  // namespace fxfix
