#include "host/app/live/ports.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "host/app/live/port_addresses.hpp"
#include "host/base/os/cores.hpp"
#include "host/market/capture/dpdk/dpdk.hpp"
#include "host/market/capture/port_device.hpp"
#include "host/market/capture/socket_port.hpp"

namespace fxfix {
namespace {

using EalWords = std::vector<std::string>;

// Removes the option, as in "-a X", "-aX", "--allow X" or "--allow=X", and returns its values.
EalWords TakeEalOption(EalWords& words, const std::string& letter, const std::string& name) {
  EalWords values;
  EalWords others;
  for (auto word = words.begin(); word != words.end(); ++word) {
    if ((*word == letter || *word == name) && word + 1 != words.end()) {
      values.push_back(*++word);
    } else if (word->starts_with(name + "=")) {
      values.push_back(word->substr(name.size() + 1));
    } else if (word->starts_with(letter) && *word != letter) {
      values.push_back(word->substr(letter.size()));
    } else {
      others.push_back(*word);
    }
  }
  words = std::move(others);
  return values;
}

// A bond, for one, names its members among its arguments, and needs them probed.
bool MayUseOtherDevices(const PortDevice& device) {
  return device.bus == PortDevice::Bus::kOther || (device.bus == PortDevice::Bus::kVirtual &&
                                                   device.arguments.find(':') != std::string::npos);
}

// Without an allow list DPDK takes every NIC that it can, even another program's, and gives none
// its arguments.
void AllowOnlyPorts(const CaptureSettings& capture, EalWords& words) {
  std::vector<PortDevice> devices;
  devices.reserve(capture.ports.size());
  for (const PortSettings& port : capture.ports) devices.push_back(ParsePortDevice(port.name));
  if (HasEalOption(words, {"--no-pci"}) || std::ranges::any_of(devices, MayUseOtherDevices)) return;

  // DPDK refuses a block list beside an allow list, which leaves it nothing to do.
  TakeEalOption(words, "-b", "--block");
  EalWords allowed = TakeEalOption(words, "-a", "--allow");
  for (const PortDevice& device : devices) {
    if (device.bus != PortDevice::Bus::kPci) continue;
    const auto same = std::ranges::find(
        allowed, device.name, [](const std::string& text) { return ParsePortDevice(text).name; });
    if (same == allowed.end()) {
      allowed.push_back(device.Text());
    } else if (!device.arguments.empty()) {
      *same += "," + device.arguments;
    }
  }
  for (const std::string& device : allowed) words.push_back("--allow=" + device);
  if (allowed.empty() && !HasEalOption(words, {"--vdev"})) words.emplace_back("--no-pci");
}

std::vector<Subscription> SubscriptionsOfPort(const Settings& settings, std::size_t port) {
  std::vector<Subscription> subscriptions;
  for (const Channel& channel : settings.channels) {
    for (const FeedAddress& feed : channel.feeds) {
      if (settings.capture.ports.size() == 1 || IndexOf(feed.line) == port)
        subscriptions.push_back({feed.group, channel.SourcesOf(feed.group)});
    }
  }
  return subscriptions;
}

}  // namespace

bool HasEalOption(const EalWords& words, std::initializer_list<std::string_view> starts) {
  return std::ranges::any_of(words, [&](const std::string& word) {
    return std::ranges::any_of(starts,
                               [&](std::string_view start) { return word.starts_with(start); });
  });
}

std::vector<std::string> EalArguments(const CaptureSettings& capture) {
  EalWords words{"--log-level=error", "--no-telemetry"};
  words.insert(words.end(), capture.eal.begin(), capture.eal.end());
  AllowOnlyPorts(capture, words);
  // Huge pages then need no writable mount, and a crash leaves no file behind.
  if (!HasEalOption(capture.eal, {"--in-memory", "--no-huge", "--legacy-mem", "--huge-dir",
                                  "--huge-unlink", "--proc-type"})) {
    words.emplace_back("--in-memory");
  }
  // By default DPDK would start an idle thread on every core.
  if (!HasEalOption(capture.eal, {"-l", "-c", "--lcores"})) {
    words.push_back(
        fmt::format("--lcores=0@{}", capture.core.value_or(*CoresOfThisThread().rbegin())));
  }
  return words;
}

Ports OpenPorts(const Settings& settings, const Dpdk* dpdk) {
  const CaptureSettings& capture = settings.capture;
  Ports ports;
  for (std::size_t i = 0; i < capture.ports.size(); ++i) {
    const PortSettings& port = capture.ports[i];
    const std::vector<Subscription> subscriptions = SubscriptionsOfPort(settings, i);
    if (dpdk != nullptr) {
      const PortIdentity identity{
          .address = port.address,
          .vlan = port.vlan,
          .answers_arp = !TryFindInterfaceWithAddressOf(Host::Local(), port)};
      ports.push_back(dpdk->OpenNic(port.name, capture.descriptors, identity, subscriptions));
    } else {
      ports.push_back(std::make_unique<SocketPort>(port.name, subscriptions, capture.buffer_bytes));
    }
  }
  return ports;
}

}  // namespace fxfix
