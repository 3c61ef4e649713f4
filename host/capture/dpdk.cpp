#include "host/capture/dpdk.hpp"

#include <rte_dev.h>
#include <rte_eal.h>
#include <rte_errno.h>
#include <rte_ethdev.h>
#include <rte_log.h>
#include <rte_mbuf.h>
#include <sched.h>

#include <atomic>
#include <cstdio>

#include "host/core/error.hpp"

namespace fxfix {
namespace {

constexpr std::uint16_t kQueue = 0;
constexpr std::uint16_t kDescriptors = 256;
constexpr unsigned kPoolBuffers = 1023;  // pools are most compact at a power of two less one
constexpr unsigned kPoolCache = 128;

void Check(int status, std::string_view action) {
  if (status < 0) throw Error("DPDK could not {}: {}", action, rte_strerror(-status));
}

}  // namespace

DpdkRuntime::DpdkRuntime(std::vector<std::string> eal_arguments) {
  eal_arguments.insert(eal_arguments.begin(), "fxfix");
  std::vector<char*> pointers;
  pointers.reserve(eal_arguments.size() + 1);
  for (std::string& argument : eal_arguments) pointers.push_back(argument.data());
  pointers.push_back(nullptr);

  rte_openlog_stream(stderr);  // standard output is for results
  if (rte_eal_init(static_cast<int>(eal_arguments.size()), pointers.data()) < 0) {
    Check(-rte_errno, "start");
  }
}

DpdkRuntime::~DpdkRuntime() { rte_eal_cleanup(); }

std::vector<std::string> DpdkRuntime::UnprivilegedArguments() {
  // One lcore, on the core that the process has now: a container may not have core 0.
  return {"--no-huge",
          "-m",
          "256",
          "--no-pci",
          "--no-shconf",
          "--no-telemetry",
          "--log-level=error",
          fmt::format("--lcores=0@{}", sched_getcpu())};
}

DpdkPort::DpdkPort(const DpdkRuntime& /*runtime*/, const std::string& driver,
                   const std::string& arguments, std::uint32_t file)
    : file_(file) {
  static std::atomic<unsigned> devices_made = 0;
  name_ = driver + std::to_string(devices_made++);
  try {
    Start(arguments);
  } catch (const Error&) {
    Close();
    throw;
  }
}

DpdkPort::~DpdkPort() { Close(); }

void DpdkPort::Start(const std::string& arguments) {
  Check(rte_eal_hotplug_add("vdev", name_.c_str(), arguments.c_str()), "make the device " + name_);
  Check(rte_eth_dev_get_port_by_name(name_.c_str(), &port_), "find the port");
  plugged_ = true;

  pool_ = rte_pktmbuf_pool_create(name_.c_str(), kPoolBuffers, kPoolCache, 0,
                                  RTE_MBUF_DEFAULT_BUF_SIZE, SOCKET_ID_ANY);
  if (pool_ == nullptr) Check(-rte_errno, "make a buffer pool");

  const rte_eth_conf configuration{};
  Check(rte_eth_dev_configure(port_, 1, 0, &configuration), "configure the port");
  Check(rte_eth_rx_queue_setup(port_, kQueue, kDescriptors, static_cast<unsigned>(SOCKET_ID_ANY),
                               nullptr, pool_),
        "set up the receive queue");
  Check(rte_eth_dev_start(port_), "start the port");
}

void DpdkPort::Close() noexcept {
  rte_pktmbuf_free_bulk(buffers_.data(), held_);
  if (plugged_) {
    rte_eth_dev_stop(port_);
    rte_eth_dev_close(port_);
    rte_eal_hotplug_remove("vdev", name_.c_str());
  }
  rte_mempool_free(pool_);
}

std::span<const Frame> DpdkPort::Receive() noexcept {
  rte_pktmbuf_free_bulk(buffers_.data(), held_);
  held_ = rte_eth_rx_burst(port_, kQueue, buffers_.data(), FrameSource::kBurst);
  for (std::size_t i = 0; i < held_; ++i) {
    // Only the first segment: it holds 2 KiB, and the exchange's frames are shorter.
    const rte_mbuf& buffer = *buffers_[i];
    const auto* const data = static_cast<const std::byte*>(buffer.buf_addr) + buffer.data_off;
    burst_[i] = {{data, buffer.data_len}, LinkType::kEthernet, file_, ++frames_};
  }
  return {burst_.data(), held_};
}

PortStatistics DpdkPort::Statistics() const noexcept {
  rte_eth_stats statistics{};
  rte_eth_stats_get(port_, &statistics);
  return {statistics.ipackets, statistics.ibytes, statistics.imissed, statistics.ierrors,
          statistics.rx_nombuf};
}

}  // namespace fxfix
