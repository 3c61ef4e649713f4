#include "host/replay/capture_set.hpp"

#include "host/capture/udp.hpp"
#include "host/feed/feed.hpp"

namespace fxfix {
namespace {

Timestamp SentAt(const Frame& frame) noexcept {
  const auto datagram = TryFindDatagram(frame);
  return datagram ? SendingTimeOf(*datagram) : kDawnOfTime;
}

}  // namespace

CaptureSet::CaptureSet(const std::vector<std::string>& paths, const DpdkRuntime* dpdk) {
  for (std::uint32_t i = 0; i < paths.size(); ++i) {
    if (dpdk != nullptr) {
      sources_.push_back(ports_.emplace_back(std::make_unique<DpdkFile>(*dpdk, paths[i], i)).get());
    } else {
      sources_.push_back(files_.emplace_back(std::make_unique<CaptureFile>(paths[i], i)).get());
    }
  }
  if (sources_.size() > 1) merged_ = std::make_unique<MergedSource>(sources_, SentAt);
}

std::vector<std::string> CaptureSet::Warnings() const {
  std::vector<std::string> warnings;
  const auto gather = [&](const auto& sources) {
    for (const auto& source : sources) {
      if (source->Warning()) warnings.push_back(*source->Warning());
    }
  };
  gather(files_);
  gather(ports_);
  return warnings;
}

}  // namespace fxfix
