#include "host/engine/engine.hpp"

#include "host/engine/cpu_engine.hpp"
#include "host/engine/rtl_engine.hpp"
#include "host/engine/xrt_engine.hpp"

namespace fxfix {

std::unique_ptr<Engine> MakeEngine(EngineKind kind, const CardChoice& card) {
  if (kind == EngineKind::kXrt) return std::make_unique<XrtEngine>(card);
  if (kind == EngineKind::kRtl) return std::make_unique<RtlEngine>();
  return std::make_unique<CpuEngine>();
}

}  // namespace fxfix
