#include "host/market/capture/dpdk/dpdk.hpp"

#include <atomic>
#include <thread>

#include "host/base/files/file.hpp"
#include "host/base/values/error.hpp"
#include "host/market/capture/arp.hpp"
#include "host/market/capture/capture_file.hpp"
#include "host/market/capture/dpdk/port.hpp"
#include "host/market/capture/igmp.hpp"

namespace fxfix {
namespace {

// A capture file, received through DPDK's pcap driver as if from a NIC.
//
// The driver treats a damaged record as the end of the file, and does not report the link type. So
// our own reader scans the file first, and the port's statistics must then match that scan.
class DpdkFile final : public FrameSource {
 public:
  // The driver is given the descriptor, because a comma or a bracket in a path would split its
  // arguments.
  DpdkFile(const DpdkRuntime& runtime, const Input& input, std::uint32_t file)
      : path_(input.Name()),
        scan_(Scan(input)),
        file_(path_),
        port_(runtime,
              {.device = fmt::format("net_pcap{0},rx_pcap=/proc/self/fd/{0}", file_.Descriptor()),
               .file = file}) {}

  std::span<const Frame> NextBurst() override {
    const auto burst = port_.Receive();
    if (!burst.empty()) return burst;
    const PortStatistics statistics = port_.Statistics();
    if (statistics.frames != scan_.frames) {
      throw Error(
          "{}: DPDK's pcap driver delivered {} of {} frames ({} errors, {} without a buffer); use "
          "--capture file",
          path_, statistics.frames, scan_.frames, statistics.errors, statistics.no_buffer);
    }
    return {};
  }

  [[nodiscard]] Progress Position() const noexcept override {
    return {port_.Statistics().bytes, scan_.frame_bytes};
  }

  [[nodiscard]] std::optional<std::string> Warning() const override { return scan_.warning; }

 private:
  struct FileScan {
    std::uint64_t frames = 0;
    std::uint64_t frame_bytes = 0;
    std::optional<std::string> warning;
  };

  static FileScan Scan(const Input& input) {
    const std::string& path = input.Name();
    if (!InputStream(input).IsPlainFile())
      throw Error("{}: DPDK reads only plain files; unpack it, or use --capture file", path);
    FileScan scan;
    CaptureFile capture(input, 0);
    for (auto burst = capture.NextBurst(); !burst.empty(); burst = capture.NextBurst()) {
      for (const Frame& frame : burst) {
        if (frame.link != LinkType::kEthernet) {
          throw Error(
              "{}: frame {}: DPDK receives Ethernet only, not link type {}; use --capture file",
              path, frame.number, static_cast<int>(frame.link));
        }
        ++scan.frames;
        scan.frame_bytes += frame.bytes.size();
      }
    }
    scan.warning = capture.Warning();
    return scan;
  }

  std::string path_;
  FileScan scan_;
  InputFile file_;
  DpdkPort port_;
};

// A DPDK port that does for itself what the kernel would: IGMP and ARP. Only the thread that
// receives sends.
class DpdkNic final : public Port {
 public:
  // The MAC address in `identity` is ignored; the port's own is used.
  DpdkNic(const DpdkRuntime& runtime, const DpdkPortOptions& options, const PortIdentity& identity,
          std::span<const Subscription> subscriptions)
      : port_(runtime, options),
        identity_{port_.Mac(), identity.address, identity.vlan, identity.answers_arp},
        igmp_(identity_, subscriptions),
        arp_(identity_) {}

  ~DpdkNic() override {
    if (link_up_since_.load(std::memory_order_relaxed) == kNoLink) return;
    for (int round = 0; round < igmp_.Robustness(); ++round) {
      igmp_.Leave(last_receive_);
      while (TrySend(igmp_.TakeFrame(last_receive_))) {
      }
      // Stopping the port would discard what it has not yet sent.
      std::this_thread::sleep_for(std::chrono::milliseconds{10});
    }
  }

  std::span<const Frame> Receive(Timestamp steady) noexcept override {
    last_receive_ = steady;
    const Timestamp link = link_up_since_.load(std::memory_order_relaxed);
    if (link != joined_for_) [[unlikely]] {
      joined_for_ = link;
      link == kNoLink ? igmp_.Pause() : igmp_.Join(steady);
    }
    const auto burst = port_.Receive();
    for (const Frame& frame : burst) {
      igmp_.Receive(frame, steady);
      TrySend(arp_.ReplyTo(frame, steady));
    }
    TrySend(igmp_.TakeFrame(steady));
    return burst;
  }

  bool WatchLink(Timestamp steady) noexcept override {
    const bool is_up = port_.IsLinkUp();
    const bool was_up = link_up_since_.load(std::memory_order_relaxed) != kNoLink;
    if (is_up != was_up) link_up_since_.store(is_up ? steady : kNoLink, std::memory_order_relaxed);
    return is_up;
  }

  [[nodiscard]] PortStatistics Statistics() const noexcept override { return port_.Statistics(); }

 private:
  static constexpr Timestamp kNoLink = kMaxTime;

  // False if there is no frame.
  bool TrySend(Bytes frame) noexcept {
    if (!frame.empty()) port_.Send(frame);
    return !frame.empty();
  }

  DpdkPort port_;
  PortIdentity identity_;
  // A time and not a flag, so that a busy receiver misses no flap. It guards nothing else.
  std::atomic<Timestamp> link_up_since_ = kNoLink;
  Timestamp joined_for_ = kNoLink;  // the value that the receiver last acted on
  Timestamp last_receive_;
  IgmpMember igmp_;
  ArpResponder arp_;
};

class StartedDpdk final : public Dpdk {
 public:
  StartedDpdk(std::vector<std::string> eal_arguments, std::vector<std::string> drivers)
      : runtime_(std::move(eal_arguments), std::move(drivers)) {}

  [[nodiscard]] std::unique_ptr<FrameSource> OpenFile(const Input& input,
                                                      std::uint32_t file) const override {
    return std::make_unique<DpdkFile>(runtime_, input, file);
  }
  [[nodiscard]] std::unique_ptr<Port> OpenNic(
      const std::string& device, std::uint16_t descriptors, const PortIdentity& identity,
      std::span<const Subscription> subscriptions) const override {
    const DpdkPortOptions options{.device = device,
                                  .descriptors = descriptors,
                                  .is_live = true,
                                  .has_vlan = identity.vlan.has_value()};
    return std::make_unique<DpdkNic>(runtime_, options, identity, subscriptions);
  }

 private:
  DpdkRuntime runtime_;
};

}  // namespace

std::unique_ptr<Dpdk> Dpdk::Start(std::optional<std::vector<std::string>> eal_arguments,
                                  std::vector<std::string> drivers) {
  if (!eal_arguments) {
    eal_arguments = DpdkRuntime::UnprivilegedArguments();
    drivers = {"net_pcap"};
  }
  return std::make_unique<StartedDpdk>(std::move(*eal_arguments), std::move(drivers));
}

}  // namespace fxfix
