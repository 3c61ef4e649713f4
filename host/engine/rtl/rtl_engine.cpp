// The SystemVerilog kernel, simulated clock by clock in this process.
#include "host/base/values/assert.hpp"
#include "host/engine/make_engine.hpp"
#include "sim/kernel/kernel_model.hpp"

namespace fxfix {
namespace {

class RtlEngine final : public Engine {
 public:
  void Process(std::span<const Event> events, std::span<SlotSums> results) noexcept override {
    // Events that need no answer stay in the pipeline; the next call pushes them on.
    constexpr int kMaxIdleClocks = 100;
    std::size_t sent = 0;
    std::size_t answered = 0;
    int idle_clocks = 0;
    while (sent < events.size() || answered < results.size()) {
      const auto moved = kernel_.Clock(sent < events.size() ? &events[sent] : nullptr, true);
      ++clocks_;
      if (moved.event) ++sent;
      if (moved.result) {
        FXFIX_ASSERT(answered < results.size());
        results[answered++] = *moved.result;
      }
      idle_clocks = moved.event || moved.result ? 0 : idle_clocks + 1;
      FXFIX_ASSERT(idle_clocks < kMaxIdleClocks);
    }
    FXFIX_ASSERT(!kernel_.Rejected());
  }

  [[nodiscard]] std::optional<EngineKind> SummedBy() const noexcept override {
    return EngineKind::kRtl;
  }
  [[nodiscard]] std::optional<std::uint64_t> Clocks() const noexcept override { return clocks_; }

 private:
  sim::KernelModel kernel_;
  std::uint64_t clocks_ = 0;
};

}  // namespace

std::unique_ptr<Engine> MakeRtlEngine() { return std::make_unique<RtlEngine>(); }

}  // namespace fxfix
