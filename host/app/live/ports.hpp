// Opens the ports that the settings name, each for the groups of its lines.
#pragma once

#include <memory>

#include "host/app/live/capture_loop.hpp"
#include "host/market/capture/dpdk/dpdk.hpp"

namespace fxfix {

struct OpenPorts {
  explicit OpenPorts(const Settings& settings);

  std::unique_ptr<Dpdk> dpdk;  // outlives the ports
  Ports ports;
};

}  // namespace fxfix
