// The files of one replay, as one source of frames.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "host/capture/capture_file.hpp"
#include "host/capture/dpdk_file.hpp"
#include "host/capture/merged_source.hpp"

namespace fxfix {

class CaptureSet {
 public:
  // Through DPDK if there is a runtime, and else read in place.
  CaptureSet(const std::vector<std::string>& paths, const DpdkRuntime* dpdk);

  [[nodiscard]] FrameSource& Frames() noexcept { return merged_ ? *merged_ : *sources_.front(); }
  [[nodiscard]] std::vector<std::string> Warnings() const;

 private:
  std::vector<std::unique_ptr<CaptureFile>> files_;
  std::vector<std::unique_ptr<DpdkFile>> ports_;
  std::vector<FrameSource*> sources_;
  std::unique_ptr<MergedSource> merged_;
};

}  // namespace fxfix
