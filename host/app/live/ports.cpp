#include "host/app/live/ports.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "host/base/os/cores.hpp"
#include "host/market/capture/socket_port.hpp"

namespace fxfix {
namespace {

// By default DPDK would start an idle thread on every core.
std::vector<std::string> EalArguments(const CaptureSettings& capture) {
  std::vector<std::string> arguments{"--log-level=error", "--no-telemetry"};
  arguments.insert(arguments.end(), capture.eal.begin(), capture.eal.end());
  const auto names_cores = [](const std::string& word) {
    return word.starts_with("-l") || word.starts_with("-c") || word.starts_with("--lcores");
  };
  if (std::none_of(capture.eal.begin(), capture.eal.end(), names_cores)) {
    arguments.push_back(
        fmt::format("--lcores=0@{}", capture.core.value_or(*CoresOfThisThread().rbegin())));
  }
  return arguments;
}

}  // namespace

OpenPorts::OpenPorts(const Settings& settings) {
  const CaptureSettings& capture = settings.capture;
  if (capture.source == SourceKind::kDpdk) dpdk = Dpdk::Start(EalArguments(capture));
  for (std::size_t i = 0; i < capture.ports.size(); ++i) {
    std::vector<Endpoint> groups;
    for (const FeedAddress& feed : FeedsOf(settings.channels)) {
      if (capture.ports.size() == 1 || IndexOf(feed.line) == i) groups.push_back(feed.group);
    }
    const PortSettings& port = capture.ports[i];
    if (dpdk) {
      ports.push_back(
          dpdk->OpenNic(port.name, capture.descriptors, {{}, port.address, port.vlan}, groups));
    } else {
      ports.push_back(std::make_unique<SocketPort>(port.name, groups, capture.buffer_bytes));
    }
  }
}

}  // namespace fxfix
