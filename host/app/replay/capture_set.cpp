#include "host/app/replay/capture_set.hpp"

#include "host/market/capture/capture_file.hpp"
#include "host/market/capture/udp.hpp"
#include "host/market/mdp/feed.hpp"

namespace fxfix {
namespace {

Timestamp SentAt(const Frame& frame) noexcept {
  const auto datagram = TryFindDatagram(frame);
  return datagram ? SendingTimeOf(*datagram) : kMinTime;
}

}  // namespace

Timestamp StartOf(const Input& input) {
  // Bounded, so that little of a pipe has to be buffered.
  constexpr int kMaxBursts = 16;
  CaptureFile file(input, 0);
  Timestamp start = kMaxTime;
  for (int bursts = 0; start == kMaxTime && bursts < kMaxBursts; ++bursts) {
    for (const Frame& frame : file.NextBurst()) {
      if (const Timestamp sent = SentAt(frame); sent != kMinTime) start = std::min(start, sent);
    }
  }
  return start == kMaxTime ? kMinTime : start;
}

std::unique_ptr<MergedSource> OpenCaptures(const std::vector<Input>& inputs, const Dpdk* dpdk) {
  std::vector<MergedSource::Part> parts;
  for (std::uint32_t i = 0; i < inputs.size(); ++i) {
    const Input& input = inputs[i];
    const auto open = [&input, dpdk, i]() -> std::unique_ptr<FrameSource> {
      if (dpdk != nullptr) return dpdk->OpenFile(input, i);
      return std::make_unique<CaptureFile>(input, i);
    };
    parts.push_back(
        {open, inputs.size() > 1 ? StartOf(input) : kMinTime, input.TrySize().value_or(0)});
  }
  return std::make_unique<MergedSource>(std::move(parts), SentAt);
}

}  // namespace fxfix
