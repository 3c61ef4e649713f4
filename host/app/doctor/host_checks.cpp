#include <fmt/core.h>

#include <algorithm>
#include <charconv>

#include "host/app/doctor/checks.hpp"
#include "host/base/values/error.hpp"
#include "host/engine/xrt/xclbin.hpp"

namespace fxfix {
namespace {

using Result = Check::Result;

constexpr std::string_view kPciDevices = "/sys/bus/pci/devices/";

std::string DriverOf(const Host& host, const std::string& address) {
  return host.Follow(fmt::format("{}{}/driver", kPciDevices, address));
}

// Mellanox cards stay with the kernel's driver, which DPDK works beside.
bool ServesDpdk(const std::string& driver) {
  return driver == "vfio-pci" || driver == "uio_pci_generic" || driver == "igb_uio" ||
         driver.starts_with("mlx");
}

// The kernel writes them as "2-3,6".
bool ListsCore(const std::string& list, int core) {
  const char* const end = list.data() + list.size();
  for (const char* at = list.data(); at < end; ++at) {
    int first = -1;
    at = std::from_chars(at, end, first).ptr;
    int last = first;
    if (at < end && *at == '-') at = std::from_chars(at + 1, end, last).ptr;
    if (first <= core && core <= last) return true;
  }
  return false;
}

Check CheckInterface(const Host& host, const std::string& name) {
  const std::string folder = "/sys/class/net/" + name;
  if (!host.Has(folder)) {
    return {"port", Result::kFail, fmt::format("there is no interface {}", name),
            "name one of " + Join(host.List("/sys/class/net"), ", ")};
  }
  const std::string state = host.Read(folder + "/operstate");
  if (state != "up" && state != "unknown") {
    return {"port", Result::kFail, fmt::format("{} is {}", name, state),
            fmt::format("`ip link set {} up`, and check its cable", name)};
  }
  return {"port", Result::kOk, name + " is up"};
}

Check CheckDevice(const Host& host, const std::string& device) {
  std::string name = device.substr(0, device.find(','));
  if (name.starts_with("net_")) {
    constexpr std::string_view kInterface = ",iface=";
    const std::size_t at = device.find(kInterface);
    if (at == std::string::npos) return {"port", Result::kOk, name + " is a virtual device"};
    const std::string rest = device.substr(at + kInterface.size());
    return CheckInterface(host, rest.substr(0, rest.find(',')));
  }
  if (std::ranges::count(name, ':') == 1) name.insert(0, "0000:");
  if (!host.Has(std::string(kPciDevices) + name)) {
    return {"port", Result::kFail, "there is no PCI device " + name,
            "take its address from `dpdk-devbind.py --status`"};
  }
  const std::string driver = DriverOf(host, name);
  const std::string found =
      fmt::format("{} is bound to {}", name, driver.empty() ? "no driver" : driver);
  if (ServesDpdk(driver)) return {"port", Result::kOk, found};
  return {"port", Result::kFail, found,
          fmt::format("`modprobe vfio-pci && dpdk-devbind.py --bind=vfio-pci {}`", name)};
}

void CheckSockets(const Host& host, const CaptureSettings& capture, std::vector<Check>& checks) {
  const std::int64_t limit = host.ReadNumber("/proc/sys/net/core/rmem_max");
  if (limit < capture.buffer_bytes && !host.is_root) {
    checks.push_back(
        {"sockets", Result::kWarn,
         fmt::format("a socket may hold only {} bytes, which a burst can overrun", Grouped(limit)),
         fmt::format("`sysctl net.core.rmem_max={}`", capture.buffer_bytes)});
  }
  const auto filter_of = [&](const std::string& name) {
    return host.ReadNumber(fmt::format("/proc/sys/net/ipv4/conf/{}/rp_filter", name));
  };
  for (const PortSettings& port : capture.ports) {
    if (std::max(filter_of("all"), filter_of(port.name)) != 1) continue;
    checks.push_back(
        {"sockets", Result::kWarn,
         fmt::format("{} drops packets from senders that are not routed through it", port.name),
         fmt::format("`sysctl net.ipv4.conf.{}.rp_filter=2`", port.name)});
  }
}

}  // namespace

Check CheckHugePages(const Host& host, const CaptureSettings* capture) {
  if (capture != nullptr && (capture->source != SourceKind::kDpdk ||
                             std::ranges::count(capture->eal, "--no-huge") != 0)) {
    return {"huge pages", Result::kOk, "none are needed"};
  }
  constexpr std::int64_t kNeededMib = 128;
  constexpr std::string_view kPrefix = "hugepages-";
  std::int64_t free_mib = 0;
  for (const std::string& size : host.List("/sys/kernel/mm/hugepages")) {
    std::int64_t kib = 0;
    if (size.starts_with(kPrefix))
      std::from_chars(&size[kPrefix.size()], size.data() + size.size(), kib);
    free_mib += kib *
                host.ReadNumber(fmt::format("/sys/kernel/mm/hugepages/{}/free_hugepages", size)) /
                1'024;
  }
  const std::string found = fmt::format("{} MiB are free", Grouped(free_mib));
  if (free_mib >= kNeededMib) return {"huge pages", Result::kOk, found};
  return {"huge pages", capture != nullptr ? Result::kFail : Result::kWarn,
          fmt::format("{}, and DPDK on a NIC wants {}", found, kNeededMib),
          "`sysctl vm.nr_hugepages=256`, and keep that in /etc/sysctl.d"};
}

std::vector<Check> CheckPorts(const Host& host, const CaptureSettings* capture) {
  if (capture == nullptr) {
    std::vector<std::string> bound = host.List(std::string(kPciDevices));
    std::erase_if(bound,
                  [&](const std::string& address) { return !ServesDpdk(DriverOf(host, address)); });
    if (!bound.empty()) return {{"port", Result::kOk, "DPDK can use " + Join(bound, ", ")}};
    return {{"port", Result::kWarn, "no device is bound for DPDK",
             "`dpdk-devbind.py --bind=vfio-pci ADDRESS`, or set source = \"sockets\""}};
  }
  std::vector<Check> checks;
  const bool is_dpdk = capture->source == SourceKind::kDpdk;
  for (const PortSettings& port : capture->ports) {
    checks.push_back(is_dpdk ? CheckDevice(host, port.name) : CheckInterface(host, port.name));
  }
  if (!is_dpdk) CheckSockets(host, *capture, checks);
  return checks;
}

Check CheckCore(const Host& host, const CaptureSettings* capture) {
  const std::string online = host.Read("/sys/devices/system/cpu/online");
  const std::string isolated = host.Read("/sys/devices/system/cpu/isolated");
  if (capture == nullptr && !isolated.empty())
    return {"core", Result::kOk, "these are isolated: " + isolated};
  if (capture == nullptr || !capture->core) {
    return {"core", Result::kWarn, "the capture thread has no core of its own",
            "boot with isolcpus=N nohz_full=N rcu_nocbs=N, and set core = N under [capture]"};
  }
  const int core = *capture->core;
  if (!ListsCore(online, core)) {
    return {"core", Result::kFail, fmt::format("there is no core {}", core),
            "choose one of " + online};
  }
  if (ListsCore(isolated, core))
    return {"core", Result::kOk, fmt::format("core {} is isolated", core)};
  return {"core", Result::kWarn, fmt::format("core {} is shared with other programs", core),
          fmt::format("boot with isolcpus={0} nohz_full={0} rcu_nocbs={0}", core)};
}

Check CheckClock(const Host& host, Duration tolerance) {
  const std::string remedy =
      "run chrony, or ptp4l and phc2sys; a final fixing needs no clock, but a provisional one does";
  if (!host.clock_error) return {"clock", Result::kWarn, "nothing keeps it in time", remedy};
  const std::string found =
      fmt::format("it is kept in time, to about {} microseconds",
                  Grouped(std::chrono::ceil<std::chrono::microseconds>(*host.clock_error).count()));
  if (*host.clock_error <= tolerance) return {"clock", Result::kOk, found};
  return {"clock", Result::kWarn, found, remedy};
}

Check CheckCard(const Host& host, const EngineChoice& engine) {
  const bool is_needed = engine.kind == EngineKind::kXrt;
  try {
    if (is_needed && (!engine.card.xclbin ||
                      ReadXclbin(*engine.card.xclbin).platform == card::kSimulatedPlatform)) {
      return {"card", Result::kWarn, "the xrt engine would run on the simulated card",
              "name your card's xclbin under [card]"};
    }
  } catch (const Error& error) {
    return {"card", Result::kFail, error.what(), "build it with `make xclbin`"};
  }
  constexpr std::string_view kXilinx = "0x10ee";
  std::vector<std::string> cards;
  for (const std::string& address : host.List(std::string(kPciDevices))) {
    if (host.Read(fmt::format("{}{}/vendor", kPciDevices, address)) != kXilinx) continue;
    if (DriverOf(host, address).empty()) {
      return {"card", is_needed ? Result::kFail : Result::kWarn,
              fmt::format("the FPGA card at {} has no driver", address),
              "install XRT's kernel modules, and `modprobe xocl`"};
    }
    cards.push_back(address);
  }
  if (is_needed && cards.empty())
    return {"card", Result::kFail, "there is no FPGA card", "fit one, or set engine = \"cpu\""};
  return {
      "card", Result::kOk,
      cards.empty() ? "there is none, and none is needed" : "there is one at " + Join(cards, ", ")};
}

}  // namespace fxfix
