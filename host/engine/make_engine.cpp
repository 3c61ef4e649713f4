#include "host/engine/make_engine.hpp"

#include "host/base/features/features.hpp"
#include "host/engine/cpu/cpu_engine.hpp"

namespace fxfix {

std::unique_ptr<Engine> MakeEngine(EngineKind kind, const CardChoice& card) {
  if (kind == EngineKind::kCpu) return std::make_unique<CpuEngine>();
  if (kind == EngineKind::kRtl)
    return card.offload == Offload::kPackets ? MakeRtlPacketEngine() : MakeRtlEngine();
  if (!card.xclbin && IsBuiltIn(Feature::kXrt) && !IsBuiltIn(Feature::kVerilator))
    RefuseWithout(Feature::kVerilator);
  return MakeXrtEngine(card);
}

}  // namespace fxfix
