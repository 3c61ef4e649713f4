// DPDK behind RAII. No other file includes its headers.
#pragma once

#include <array>
#include <atomic>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "host/market/capture/port.hpp"
#include "host/market/capture/port_device.hpp"

struct rte_mbuf;
struct rte_mempool;

namespace fxfix {

// The environment abstraction layer. DPDK allows only one in the life of a process.
class DpdkRuntime {
 public:
  // `drivers` is as for ChosenPlugins.
  explicit DpdkRuntime(std::vector<std::string> eal_arguments,
                       std::vector<std::string> drivers = {});
  DpdkRuntime(const DpdkRuntime&) = delete;
  DpdkRuntime& operator=(const DpdkRuntime&) = delete;
  ~DpdkRuntime();

  // For virtual devices alone: no huge pages, no PCI, no shared files and no root.
  [[nodiscard]] static std::vector<std::string> UnprivilegedArguments();
};

struct DpdkPortOptions {
  std::string device;  // "0000:3b:00.0", or a virtual one: "net_af_packet0,iface=eth1"
  std::uint16_t descriptors = 256;
  bool is_live = false;    // receives every multicast group, and can send
  bool has_vlan = false;   // its frames are tagged
  std::uint32_t file = 0;  // goes into each frame
};

// A device with its buffer pool and one queue, started. DPDK lets one thread use the queues while
// another calls Statistics and IsLinkUp.
class DpdkPort {
 public:
  DpdkPort(const DpdkRuntime& runtime, const DpdkPortOptions& options);
  DpdkPort(const DpdkPort&) = delete;
  DpdkPort& operator=(const DpdkPort&) = delete;
  ~DpdkPort();

  // What has arrived, if anything. The buffers go back to the pool at the next call.
  std::span<const Frame> Receive() noexcept;
  // A frame that cannot be queued is counted as an error.
  void Send(Bytes frame) noexcept;
  [[nodiscard]] PortStatistics Statistics() const noexcept;
  [[nodiscard]] bool IsLinkUp() const noexcept;
  [[nodiscard]] std::array<std::uint8_t, 6> Mac() const noexcept;

 private:
  void Find(const PortDevice& device);
  void Start(const DpdkPortOptions& options);
  void LetMulticastIn(bool has_vlan);
  void Close() noexcept;

  std::string name_;
  std::optional<std::string> interface_;  // the kernel's, behind a virtual device
  std::uint32_t file_;
  bool found_ = false;
  std::atomic<std::uint64_t> unsent_ = 0;
  std::uint16_t port_ = 0;
  rte_mempool* pool_ = nullptr;
  std::uint64_t frames_ = 0;
  std::uint16_t held_ = 0;
  std::array<rte_mbuf*, FrameSource::kBurst> buffers_{};
  std::array<Frame, FrameSource::kBurst> burst_{};
};

}  // namespace fxfix
