// Checks that DPDK has a driver for each port. Debian packages each one apart.
#include <fmt/core.h>

#include <algorithm>

#include "host/app/doctor/checks.hpp"
#include "host/app/setup/setup_record.hpp"
#include "host/app/system/dpdk_drivers.hpp"
#include "host/base/values/error.hpp"
#include "host/market/capture/port_device.hpp"

namespace fxfix {
namespace {

using Result = Check::Result;

// The driver that Linux has for it, or had before `setup` took it.
std::string UsualDriverOf(const Host& host, const PciDevice& nic) {
  try {
    const SetupRecord record = SetupRecord::Read(host);
    if (record.nics.contains(nic.Address())) return record.nics.at(nic.Address()).earlier_driver;
  } catch (const Error&) {
    // The remedies that name `setup` report it.
  }
  return nic.Driver();
}

Check FaultMissingDriver(const Host& host, const DpdkDrivers& drivers, const PciDevice& nic) {
  const std::string usual = UsualDriverOf(host, nic);
  std::vector<std::string> packages;
  bool is_vendor_known = false;
  for (const VendorsDriver& row : kVendorsDrivers) {
    const auto mellanox = nic.MellanoxDriver();
    if (row.vendor != nic.Vendor() || (mellanox && !NameOf(*mellanox).starts_with(row.driver)))
      continue;
    is_vendor_known = true;
    const std::string package = drivers.MissingPackage(row.driver);
    // Where the kernel's driver has the same name, the vendor's others are not needed.
    if (!package.empty() && usual.starts_with(row.driver)) {
      packages = {package};
      break;
    }
    if (!package.empty()) packages.push_back(package);
  }
  if (!is_vendor_known) packages = {"librte-meta-net"};
  return {"driver", Result::kFail,
          fmt::format("DPDK has no driver installed for {} ({})", nic.Address(), nic.Id()),
          packages.empty() ? "this DPDK does not support that model; set source = \"sockets\""
                           : fmt::format("`apt-get install {}`", Join(packages, " "))};
}

Check FaultMissingDriver(const DpdkDrivers& drivers, const PortDevice& device) {
  std::string package = "librte-meta-net";
  for (const std::string_view kind : {"af_packet", "af_xdp", "pcap", "tap", "null", "ring"}) {
    if (device.name.substr(4).starts_with(kind)) package = drivers.MissingPackage(kind);
  }
  return {"driver", Result::kFail, "DPDK has no driver installed for " + device.name,
          fmt::format("correct the name, or `apt-get install {}`", package)};
}

// The places and the names are those of DPDK's guide. It reads no compressed file.
bool HasDdpPackage(const Host& host) {
  for (const char* folder :
       {"/lib/firmware/updates/intel/ice/ddp", "/lib/firmware/intel/ice/ddp"}) {
    for (const std::string& name : host.List(folder)) {
      const bool is_for_one_nic =
          name.size() == 24 && name.starts_with("ice-") && name.ends_with(".pkg");
      if ((name == "ice.pkg" || is_for_one_nic) && host.Has(fmt::format("{}/{}", folder, name)))
        return true;
    }
  }
  return false;
}

Check CheckFoundDriver(const Host& host, const DpdkDrivers& drivers, const PortDevice& device,
                       const std::string& description) {
  const std::string name = DpdkDrivers::Field(description, "name");
  if (name == "net_ice" && device.Argument("safe-mode-support") != "1" && !HasDdpPackage(host)) {
    return {"driver", Result::kFail,
            fmt::format("the E810 at {} needs its DDP package, ice.pkg", device.name),
            "`apt-get install firmware-misc-nonfree`, from Debian's non-free-firmware"};
  }
  for (std::string_view rest = device.arguments; !rest.empty();) {
    std::string_view argument = TakeUntil(rest, ',');
    const std::string key(TakeUntil(argument, '='));
    if (drivers.MayTake(description, key)) continue;
    return {"driver", Result::kFail, fmt::format("{} takes no argument \"{}\"", name, key),
            "correct or remove it; the driver lists " +
                std::string(Trim(DpdkDrivers::Field(description, "params")))};
  }
  return {"driver", Result::kOk, fmt::format("DPDK drives {} with {}", device.name, name)};
}

}  // namespace

std::vector<Check> CheckDpdkDrivers(const Host& host, const CaptureSettings& capture) {
  if (capture.source != SourceKind::kDpdk) return {};
  const DpdkDrivers drivers(host, capture.eal);
  if (!drivers.AreKnown()) return {};
  std::vector<Check> checks;
  for (const PortSettings& port : capture.ports) {
    const PortDevice device = ParsePortDevice(port.name);
    const PciDevice nic(host, device.name);
    const bool is_virtual = device.bus == PortDevice::Bus::kVirtual;
    if (!is_virtual && (device.bus != PortDevice::Bus::kPci || !nic.IsNic())) continue;
    const auto description = is_virtual ? drivers.TryFind(device) : drivers.TryFind(nic);
    checks.push_back(description  ? CheckFoundDriver(host, drivers, device, *description)
                     : is_virtual ? FaultMissingDriver(drivers, device)
                                  : FaultMissingDriver(host, drivers, nic));
  }
  return checks;
}

}  // namespace fxfix
