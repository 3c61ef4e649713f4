#include "host/market/capture/dpdk/port.hpp"

#include <rte_dev.h>
#include <rte_eal.h>
#include <rte_errno.h>
#include <rte_ethdev.h>
#include <rte_log.h>
#include <rte_mbuf.h>
#include <sched.h>

#include <bit>
#include <cstdio>
#include <cstring>

#include "host/base/os/cores.hpp"
#include "host/base/os/socket.hpp"
#include "host/market/capture/dpdk/dpdk.hpp"
#include "host/market/capture/dpdk/plugins.hpp"

namespace fxfix {
namespace {

constexpr std::uint16_t kQueue = 0;
constexpr std::uint16_t kSendDescriptors = 256;
constexpr unsigned kPoolCache = 128;

void Check(int status, std::string_view action) {
  if (status < 0) throw DpdkError("DPDK could not {}: {}", action, rte_strerror(-status));
}

Checksum ChecksumOf(std::uint64_t offload_flags) noexcept {
  const std::uint64_t verdict = offload_flags & RTE_MBUF_F_RX_L4_CKSUM_MASK;
  if (verdict == RTE_MBUF_F_RX_L4_CKSUM_UNKNOWN) return Checksum::kUnverified;
  // The fourth verdict, NONE, says that the field is wrong but the data is known to be right.
  return verdict == RTE_MBUF_F_RX_L4_CKSUM_BAD ? Checksum::kFailed : Checksum::kPassed;
}

}  // namespace

DpdkRuntime::DpdkRuntime(std::vector<std::string> eal_arguments, std::vector<std::string> drivers) {
  const ChosenPlugins plugins(std::move(drivers));
  eal_arguments.insert(eal_arguments.begin(), plugins.EalArguments().begin(),
                       plugins.EalArguments().end());
  eal_arguments.insert(eal_arguments.begin(), "fxfix");
  std::vector<char*> pointers;
  pointers.reserve(eal_arguments.size() + 1);
  for (std::string& argument : eal_arguments) pointers.push_back(argument.data());
  pointers.push_back(nullptr);

  const Cores cores = CoresOfThisThread();
  rte_openlog_stream(stderr);  // standard output is for results
  if (rte_eal_init(static_cast<int>(eal_arguments.size()), pointers.data()) < 0) {
    Check(-rte_errno, "start");
  }
  // DPDK has pinned this thread, and every thread made from it would share that one core.
  ConfineThisThread(cores);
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

DpdkPort::DpdkPort(const DpdkRuntime& /*runtime*/, const DpdkPortOptions& options)
    : file_(options.file) {
  const PortDevice device = ParsePortDevice(options.device);
  name_ = device.name;
  if (device.bus == PortDevice::Bus::kVirtual) interface_ = device.Argument("iface");
  try {
    Find(device);
    Start(options);
  } catch (const Error&) {
    Close();
    throw;
  }
}

DpdkPort::~DpdkPort() { Close(); }

void DpdkPort::Find(const PortDevice& device) {
  // The runtime has already probed the PCI devices that its arguments allow.
  if (rte_eth_dev_get_port_by_name(name_.c_str(), &port_) != 0) {
    if (rte_dev_probe(device.Text().c_str()) != 0) {
      throw DpdkError("DPDK could not open the device {}; `fxfix doctor` may say why",
                      device.Text());
    }
    Check(rte_eth_dev_get_port_by_name(name_.c_str(), &port_), "find the port " + name_);
  }
  found_ = true;
}

void DpdkPort::Start(const DpdkPortOptions& options) {
  rte_eth_dev_info information{};
  Check(rte_eth_dev_info_get(port_, &information), "query " + name_);
  rte_eth_conf configuration{};
  configuration.rxmode.offloads = information.rx_offload_capa & RTE_ETH_RX_OFFLOAD_UDP_CKSUM;
  Check(rte_eth_dev_configure(port_, 1, options.is_live ? 1 : 0, &configuration),
        "configure " + name_);
  // ENA takes no other size, i40e's vector path assumes one, and mlx5 would outgrow the pool.
  std::uint16_t descriptors = std::bit_ceil(options.descriptors);
  std::uint16_t send_descriptors = kSendDescriptors;
  Check(rte_eth_dev_adjust_nb_rx_tx_desc(port_, &descriptors, &send_descriptors),
        "size the queues of " + name_);

  // Enough for every place that can hold a buffer. Pools are most compact at a power of two less
  // one.
  const unsigned buffers =
      std::bit_ceil(unsigned{descriptors} + send_descriptors + 3 * kPoolCache) - 1;
  const int node = rte_eth_dev_socket_id(port_);
  pool_ = rte_pktmbuf_pool_create(fmt::format("fxfix{}", port_).c_str(), buffers, kPoolCache, 0,
                                  RTE_MBUF_DEFAULT_BUF_SIZE,
                                  rte_eal_has_hugepages() != 0 ? node : SOCKET_ID_ANY);
  if (pool_ == nullptr) Check(-rte_errno, "make a buffer pool for " + name_);

  const auto queue_node = static_cast<unsigned>(pool_->socket_id);
  Check(rte_eth_rx_queue_setup(port_, kQueue, descriptors, queue_node, nullptr, pool_),
        "set up the receive queue of " + name_);
  if (options.is_live) {
    Check(rte_eth_tx_queue_setup(port_, kQueue, send_descriptors, queue_node, nullptr),
          "set up the send queue of " + name_);
  }
  Check(rte_eth_dev_start(port_), "start " + name_);
  if (options.is_live) LetMulticastIn(options.has_vlan);
}

// Not by a list of groups, which ice and i40e do not take.
void DpdkPort::LetMulticastIn(bool has_vlan) {
  const bool has_all_multicast = rte_eth_allmulticast_enable(port_) == 0;
  // Promiscuous mode also lifts a VLAN filter, which some devices always have.
  if (has_all_multicast && !has_vlan) return;
  const int status = rte_eth_promiscuous_enable(port_);
  // A device that supports neither mode, such as ENA, has no filter to open.
  if (!has_all_multicast && status != -ENOTSUP) Check(status, "let multicast into " + name_);
}

void DpdkPort::Close() noexcept {
  rte_pktmbuf_free_bulk(buffers_.data(), held_);
  if (found_) {
    rte_eth_dev_info information{};
    rte_eth_dev_info_get(port_, &information);
    rte_eth_dev_stop(port_);
    rte_eth_dev_close(port_);
    rte_dev_remove(information.device);
  }
  rte_mempool_free(pool_);
}

void DpdkPort::Send(Bytes frame) noexcept {
  rte_mbuf* buffer = rte_pktmbuf_alloc(pool_);
  if (buffer != nullptr) {
    std::memcpy(rte_pktmbuf_append(buffer, static_cast<std::uint16_t>(frame.size())), frame.data(),
                frame.size());
    if (rte_eth_tx_burst(port_, kQueue, &buffer, 1) == 1) return;
  }
  rte_pktmbuf_free(buffer);
  unsent_.fetch_add(1, std::memory_order_relaxed);
}

std::array<std::uint8_t, 6> DpdkPort::Mac() const noexcept {
  rte_ether_addr address{};
  rte_eth_macaddr_get(port_, &address);
  return std::to_array(address.addr_bytes);
}

std::span<const Frame> DpdkPort::Receive() noexcept {
  rte_pktmbuf_free_bulk(buffers_.data(), held_);
  held_ = rte_eth_rx_burst(port_, kQueue, buffers_.data(), FrameSource::kBurst);
  for (std::size_t i = 0; i < held_; ++i) {
    // Only the first segment: it holds 2 KiB, and the exchange's frames are shorter.
    const rte_mbuf& buffer = *buffers_[i];
    const auto* const data = static_cast<const std::byte*>(buffer.buf_addr) + buffer.data_off;
    burst_[i] = {{data, buffer.data_len},
                 LinkType::kEthernet,
                 file_,
                 ++frames_,
                 ChecksumOf(buffer.ol_flags)};
  }
  return {burst_.data(), held_};
}

bool DpdkPort::IsLinkUp() const noexcept {
  // The af_packet, af_xdp and pcap drivers always say that it is.
  if (interface_ && !IsInterfaceUp(*interface_)) return false;
  rte_eth_link link{};
  const int status = rte_eth_link_get_nowait(port_, &link);
  return status == -ENOTSUP || (status == 0 && link.link_status == RTE_ETH_LINK_UP);
}

PortStatistics DpdkPort::Statistics() const noexcept {
  rte_eth_stats statistics{};
  rte_eth_stats_get(port_, &statistics);
  return {statistics.ipackets, statistics.ibytes, statistics.imissed,
          statistics.ierrors + unsent_.load(std::memory_order_relaxed), statistics.rx_nombuf};
}

}  // namespace fxfix
