// Opens the ports of a live run as its settings say.
#pragma once

#include <string>
#include <vector>

#include "host/app/live/settings.hpp"
#include "host/market/capture/port.hpp"

namespace fxfix {

class Dpdk;

// True if any word has one of those starts.
[[nodiscard]] bool HasEalOption(const std::vector<std::string>& words,
                                std::initializer_list<std::string_view> starts);
// The user's `eal`, and each default that does not conflict with it.
[[nodiscard]] std::vector<std::string> EalArguments(const CaptureSettings& capture);

// Each port is opened for the groups of its lines. Without DPDK, they are sockets.
[[nodiscard]] Ports OpenPorts(const Settings& settings, const Dpdk* dpdk);

}  // namespace fxfix
