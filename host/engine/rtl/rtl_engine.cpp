#include "host/engine/rtl/rtl_engine.hpp"

#include "host/base/values/assert.hpp"

namespace fxfix {

void RtlEngine::Process(std::span<const Event> events, std::span<SlotSums> results) noexcept {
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

std::unique_ptr<Engine> MakeRtlEngine() { return std::make_unique<RtlEngine>(); }

}  // namespace fxfix
