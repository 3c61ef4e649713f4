#include "host/engine/make_engine.hpp"

#include "host/base/features/features.hpp"
#include "host/engine/cpu/cpu_engine.hpp"

namespace fxfix {

std::unique_ptr<Engine> MakeEngine(EngineKind kind, const CardChoice& card) {
  if (kind == EngineKind::kCpu) return std::make_unique<CpuEngine>();
  if (kind == EngineKind::kRtl) return MakeRtlEngine();
  if (!card.xclbin && IsBuiltIn(Part::kXrt) && !IsBuiltIn(Part::kVerilator))
    RefuseWithout(Part::kVerilator);
  return MakeXrtEngine(card);
}

}  // namespace fxfix
