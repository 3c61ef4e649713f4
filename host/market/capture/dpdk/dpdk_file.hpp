// A capture file, received through DPDK's pcap driver as if from a NIC.
#pragma once

#include <optional>
#include <string>

#include "host/base/files/file.hpp"
#include "host/base/files/input.hpp"
#include "host/market/capture/dpdk/port.hpp"
#include "host/market/capture/frame.hpp"

namespace fxfix {

// The driver takes a damaged record for the end of the file, and does not tell the link type. So
// our own reader surveys the file first, and the port's statistics must then agree with the survey.
class DpdkFile final : public FrameSource {
 public:
  DpdkFile(const DpdkRuntime& runtime, const Input& input, std::uint32_t file);

  std::span<const Frame> NextBurst() override;
  [[nodiscard]] Progress Position() const noexcept override;

  [[nodiscard]] std::optional<std::string> Warning() const override { return survey_.warning; }

 private:
  struct Survey {
    std::uint64_t frames = 0;
    std::uint64_t frame_bytes = 0;
    std::optional<std::string> warning;
  };

  static Survey TakeSurvey(const Input& input);

  std::string path_;
  Survey survey_;
  InputFile file_;
  DpdkPort port_;
};

}  // namespace fxfix
