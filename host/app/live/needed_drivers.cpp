#include "host/app/live/needed_drivers.hpp"

#include <algorithm>
#include <set>

#include "host/app/live/ports.hpp"
#include "host/app/system/dpdk_drivers.hpp"

namespace fxfix {
namespace {

// The virtual devices that use no other device. Each has a library of its own name.
constexpr auto kSimpleDevices = NameList("net_af_packet", "net_af_xdp", "net_memif", "net_null",
                                         "net_pcap", "net_ring", "net_tap", "net_vhost");

bool MayNeedAnyDriver(const std::vector<std::string>& words) {
  // The EAL takes any unambiguous start of a long option.
  const bool names_more = HasEalOption(words, {"-d", "--vd", "--mb"});
  const bool probes_all = !HasEalOption(words, {"--no-pci", "--allow="});
  // Another process that attaches must have loaded the same drivers, in the same order.
  const bool is_shared = !HasEalOption(words, {"--in-memory", "--no-shconf"});
  return names_more || probes_all || is_shared;
}

// An unusual NIC may need a buffer pool or a bus of its own, which its library does not name.
bool IsUsualDriver(const std::string& library) {
  return std::ranges::count(kVendorsDrivers, library, &VendorsDriver::driver) != 0;
}

}  // namespace

std::vector<std::string> NeededDrivers(const Host& host, const CaptureSettings& capture) {
  const std::vector<std::string> words = EalArguments(capture);
  if (MayNeedAnyDriver(words)) return {};
  std::vector<PortDevice> devices;
  devices.reserve(capture.ports.size() + words.size());
  for (const PortSettings& port : capture.ports) devices.push_back(ParsePortDevice(port.name));
  for (std::string_view word : words) {
    if (TakeUntil(word, '=') == "--allow") devices.push_back(ParsePortDevice(word));
  }

  std::set<std::string> needed;
  std::optional<DpdkDrivers> installed;
  for (const PortDevice& device : devices) {
    if (device.bus != PortDevice::Bus::kPci) {
      const auto* const kind = std::ranges::find_if(
          kSimpleDevices, [&](std::string_view name) { return device.name.starts_with(name); });
      if (kind == kSimpleDevices.end()) return {};
      needed.emplace(*kind);
      continue;
    }
    if (!installed) installed.emplace(host, capture.eal);
    const auto libraries = installed->LibrariesOf(PciDevice(host, device.name));
    if (libraries.empty() || !std::ranges::all_of(libraries, IsUsualDriver) ||
        device.Argument("class"))
      return {};
    for (const std::string& library : libraries) needed.insert("net_" + library);
  }
  return {needed.begin(), needed.end()};
}

}  // namespace fxfix
