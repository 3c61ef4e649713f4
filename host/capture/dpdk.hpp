// DPDK behind RAII. No other file includes its headers.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "host/capture/frame.hpp"

struct rte_mbuf;
struct rte_mempool;

namespace fxfix {

// The environment abstraction layer. DPDK allows one in the life of a process.
class DpdkRuntime {
 public:
  explicit DpdkRuntime(std::vector<std::string> eal_arguments);
  DpdkRuntime(const DpdkRuntime&) = delete;
  DpdkRuntime& operator=(const DpdkRuntime&) = delete;
  ~DpdkRuntime();

  // For virtual devices alone: no huge pages, no PCI, no shared files and no root.
  [[nodiscard]] static std::vector<std::string> UnprivilegedArguments();
};

struct PortStatistics {
  std::uint64_t frames = 0;
  std::uint64_t bytes = 0;
  std::uint64_t missed = 0;  // the NIC had no room
  std::uint64_t errors = 0;
  std::uint64_t no_buffer = 0;  // the pool was empty
};

// A virtual device with its buffer pool and one receive queue, started.
class DpdkPort {
 public:
  // `driver` is for example "net_pcap". `file` goes into each frame.
  DpdkPort(const DpdkRuntime& runtime, const std::string& driver, const std::string& arguments,
           std::uint32_t file);
  DpdkPort(const DpdkPort&) = delete;
  DpdkPort& operator=(const DpdkPort&) = delete;
  ~DpdkPort();

  // What has arrived, if anything. The buffers go back to the pool at the next call.
  std::span<const Frame> Receive() noexcept;
  [[nodiscard]] PortStatistics Statistics() const noexcept;

 private:
  void Start(const std::string& arguments);
  void Close() noexcept;

  std::string name_;
  std::uint32_t file_;
  bool plugged_ = false;
  std::uint16_t port_ = 0;
  rte_mempool* pool_ = nullptr;
  std::uint64_t frames_ = 0;
  std::uint16_t held_ = 0;
  std::array<rte_mbuf*, FrameSource::kBurst> buffers_{};
  std::array<Frame, FrameSource::kBurst> burst_{};
};

}  // namespace fxfix
