// A capture file, received through DPDK's pcap driver as if from a NIC.
#pragma once

#include <optional>
#include <string>

#include "host/base/files/file.hpp"
#include "host/base/files/input.hpp"
#include "host/market/capture/dpdk/port.hpp"
#include "host/market/capture/frame.hpp"

namespace fxfix {

// The driver treats a damaged record as the end of the file, and does not report the link type. So
// our own reader scans the file first, and the port's statistics must then match that scan.
class DpdkFile final : public FrameSource {
 public:
  DpdkFile(const DpdkRuntime& runtime, const Input& input, std::uint32_t file);

  std::span<const Frame> NextBurst() override;
  [[nodiscard]] Progress Position() const noexcept override;

  [[nodiscard]] std::optional<std::string> Warning() const override { return scan_.warning; }

 private:
  struct FileScan {
    std::uint64_t frames = 0;
    std::uint64_t frame_bytes = 0;
    std::optional<std::string> warning;
  };

  static FileScan Scan(const Input& input);

  std::string path_;
  FileScan scan_;
  InputFile file_;
  DpdkPort port_;
};

}  // namespace fxfix
