// Opens the ports that the settings name, each for the groups of its lines.
#pragma once

#include <memory>

#include "host/dpdk/dpdk.hpp"
#include "host/live/front.hpp"

namespace fxfix {

struct OpenPorts {
  explicit OpenPorts(const Settings& settings);

  std::unique_ptr<Dpdk> dpdk;  // outlives the ports
  Ports ports;
};

}  // namespace fxfix
