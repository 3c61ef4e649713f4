// The SystemVerilog decoder and kernel, simulated clock by clock in this process.
#include "host/engine/make_engine.hpp"
#include "sim/kernel/packet_kernel_model.hpp"

namespace fxfix {
namespace {

class RtlPacketEngine final : public Engine {
 public:
  void Process(std::span<const Event> /*events*/,
               std::span<SlotSums> /*results*/) noexcept override {
    FXFIX_ASSERT(false);
  }

  void ProcessStream(std::span<const stream::Word> frames,
                     std::span<SlotSums> results) noexcept override {
    unanswered_ = results;
    while (!frames.empty() && !failure_) {
      const stream::FrameView frame(frames);
      Send(frame);
      frames = frames.subspan(frame.Whole().size());
    }
    // Without a read, the rest stays in the pipeline, and the next call pushes it on.
    while (!unanswered_.empty() && !failure_) Clock(nullptr);
  }

  [[nodiscard]] std::optional<CardFailure> Failure() const noexcept override { return failure_; }
  [[nodiscard]] std::optional<std::uint64_t> Clocks() const noexcept override { return clocks_; }

 private:
  // Far more than a payload of nothing but resets takes.
  static constexpr int kMaxIdleClocks = 10'000'000;

  void Send(stream::FrameView frame) noexcept {
    for (std::size_t i = 0; i < frame.Body().size(); ++i) {
      const sim::Beat beat = sim::BeatOf(frame, i);
      while (!failure_ && !Clock(&beat)) {
      }
    }
  }

  // True if the beat was taken.
  bool Clock(const sim::Beat* beat) noexcept {
    const auto moved = kernel_.Clock(beat, true);
    ++clocks_;
    if (moved.result) {
      FXFIX_ASSERT(!unanswered_.empty());
      unanswered_.front() = *moved.result;
      unanswered_ = unanswered_.subspan(1);
    }
    idle_clocks_ = moved.beat || moved.result ? 0 : idle_clocks_ + 1;
    FXFIX_ASSERT(idle_clocks_ < kMaxIdleClocks && !kernel_.Rejected());
    if (kernel_.Malformed() != 0) failure_ = {CardFailure::Kind::kMalformed};
    return moved.beat;
  }

  sim::PacketKernelModel kernel_;
  std::span<SlotSums> unanswered_;
  int idle_clocks_ = 0;
  std::uint64_t clocks_ = 0;
  std::optional<CardFailure> failure_;
};

}  // namespace

std::unique_ptr<Engine> MakeRtlPacketEngine() { return std::make_unique<RtlPacketEngine>(); }

}  // namespace fxfix
