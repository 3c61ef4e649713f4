// The drivers that are installed for this process's DPDK. Each library describes its own in lines
// of JSON: {"name": "net_ena", "params": "enable_llq=<0|1>", "pci_ids": [[7439, 60448, ...]]}
#pragma once

#include <array>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "host/app/system/pci_device.hpp"
#include "host/market/capture/port_device.hpp"

namespace fxfix {

struct VendorsDriver {
  unsigned vendor;
  std::string_view driver;
};
// The drivers of the usual NICs.
inline constexpr auto kVendorsDrivers = std::to_array<VendorsDriver>({{0x8086, "ice"},
                                                                      {0x8086, "i40e"},
                                                                      {0x8086, "iavf"},
                                                                      {0x8086, "igc"},
                                                                      {0x8086, "ixgbe"},
                                                                      {0x8086, "e1000"},
                                                                      {0x1924, "sfc"},
                                                                      {0x10ee, "sfc"},
                                                                      {0x15b3, "mlx5"},
                                                                      {0x15b3, "mlx4"},
                                                                      {0x14e4, "bnxt"},
                                                                      {0x1d0f, "ena"},
                                                                      {0x1af4, "virtio"},
                                                                      {0x15ad, "vmxnet3"}});

class DpdkDrivers {
 public:
  DpdkDrivers(const Host& host, const std::vector<std::string>& eal);

  // False if DPDK is linked statically, or not at all.
  [[nodiscard]] bool AreKnown() const { return !version_.empty(); }

  // These give the driver's description.
  [[nodiscard]] std::optional<std::string> TryFind(const PciDevice& nic) const;
  [[nodiscard]] std::optional<std::string> TryFind(const PortDevice& device) const;
  [[nodiscard]] static std::string Field(std::string_view description, std::string_view key);
  // Not every driver lists all its arguments, but it has the name of each somewhere.
  [[nodiscard]] bool MayTake(const std::string& description, const std::string& key) const;

  // Each library that claims its ids, as "e1000" for librte_net_e1000.
  [[nodiscard]] std::vector<std::string> LibrariesOf(const PciDevice& nic) const;
  // Empty if it is installed.
  [[nodiscard]] std::string MissingPackage(std::string_view driver) const;

 private:
  void AddFolder(const std::string& folder);
  void AddLibrary(const std::string& path);
  [[nodiscard]] std::string ReadLibrary(const std::string& name) const;

  const Host& host_;
  std::string version_;                            // "23.0"
  std::map<std::string, std::string> paths_;       // by the library's name
  std::map<std::string, std::string> library_of_;  // by description
};

}  // namespace fxfix
