// Chooses the DPDK drivers that a configuration needs.
#pragma once

#include <string>
#include <vector>

#include "host/app/live/settings.hpp"
#include "host/app/system/host.hpp"

namespace fxfix {

// For Dpdk::Start. None, which loads them all, unless it is certain that no other is needed.
[[nodiscard]] std::vector<std::string> NeededDrivers(const Host& host,
                                                     const CaptureSettings& capture);

}  // namespace fxfix
