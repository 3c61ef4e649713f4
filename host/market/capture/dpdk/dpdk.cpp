#include "host/market/capture/dpdk/dpdk.hpp"

#include "host/base/files/file.hpp"
#include "host/base/values/error.hpp"
#include "host/market/capture/capture_file.hpp"
#include "host/market/capture/dpdk/port.hpp"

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

// A DPDK port that joins multicast groups when constructed, and leaves them when destroyed.
class DpdkNic final : public Port {
 public:
  // The MAC address in `identity` is ignored; the port's own is used.
  DpdkNic(const DpdkRuntime& runtime, const DpdkPortOptions& options, const PortIdentity& identity,
          std::span<const Endpoint> groups)
      : port_(runtime, options), member_({port_.Mac(), identity.address, identity.vlan}, groups) {}

  ~DpdkNic() override {
    for (const IgmpMember::Message& leave : member_.Leaves()) port_.Send(leave);
  }

  std::span<const Frame> Receive(Timestamp steady) noexcept override {
    const auto burst = port_.Receive();
    for (const Frame& frame : burst) member_.Receive(frame, steady);
    if (const auto report = member_.TryTakeReport(steady)) port_.Send(*report);
    return burst;
  }

  [[nodiscard]] PortStatistics Statistics() const noexcept override { return port_.Statistics(); }

 private:
  DpdkPort port_;
  IgmpMember member_;
};

class StartedDpdk final : public Dpdk {
 public:
  explicit StartedDpdk(std::vector<std::string> eal_arguments)
      : runtime_(std::move(eal_arguments)) {}

  [[nodiscard]] std::unique_ptr<FrameSource> OpenFile(const Input& input,
                                                      std::uint32_t file) const override {
    return std::make_unique<DpdkFile>(runtime_, input, file);
  }
  [[nodiscard]] std::unique_ptr<Port> OpenNic(const std::string& device, std::uint16_t descriptors,
                                              const PortIdentity& identity,
                                              std::span<const Endpoint> groups) const override {
    return std::make_unique<DpdkNic>(runtime_, DpdkPortOptions{device, descriptors, true}, identity,
                                     groups);
  }

 private:
  DpdkRuntime runtime_;
};

}  // namespace

std::unique_ptr<Dpdk> Dpdk::Start(std::optional<std::vector<std::string>> eal_arguments) {
  return std::make_unique<StartedDpdk>(eal_arguments ? std::move(*eal_arguments)
                                                     : DpdkRuntime::UnprivilegedArguments());
}

}  // namespace fxfix
