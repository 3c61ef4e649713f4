#include "host/market/capture/dpdk/dpdk_file.hpp"

#include "host/base/values/error.hpp"
#include "host/market/capture/capture_file.hpp"

namespace fxfix {

// The driver is given the descriptor, because a comma or a bracket in a path would split its
// arguments.
DpdkFile::DpdkFile(const DpdkRuntime& runtime, const Input& input, std::uint32_t file)
    : path_(input.Name()),
      scan_(Scan(input)),
      file_(path_),
      port_(runtime,
            {.device = fmt::format("net_pcap{0},rx_pcap=/proc/self/fd/{0}", file_.Descriptor()),
             .file = file}) {}

DpdkFile::FileScan DpdkFile::Scan(const Input& input) {
  const std::string& path = input.Name();
  if (!InputStream(input).IsPlainFile())
    throw Error("{}: DPDK reads only plain files; unpack it, or use --capture file", path);
  FileScan scan;
  CaptureFile capture(input, 0);
  for (auto burst = capture.NextBurst(); !burst.empty(); burst = capture.NextBurst()) {
    for (const Frame& frame : burst) {
      if (frame.link != LinkType::kEthernet) {
        throw Error(
            "{}: frame {}: DPDK receives Ethernet only, not link type {}; use --capture file", path,
            frame.number, static_cast<int>(frame.link));
      }
      ++scan.frames;
      scan.frame_bytes += frame.bytes.size();
    }
  }
  scan.warning = capture.Warning();
  return scan;
}

std::span<const Frame> DpdkFile::NextBurst() {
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

Progress DpdkFile::Position() const noexcept {
  return {port_.Statistics().bytes, scan_.frame_bytes};
}

}  // namespace fxfix
