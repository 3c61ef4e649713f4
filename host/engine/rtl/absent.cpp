// Stub for a build without Verilator.
#include "host/base/features/features.hpp"
#include "host/engine/make_engine.hpp"

namespace fxfix {

std::unique_ptr<Engine> MakeRtlEngine() { RefuseWithout(Feature::kVerilator); }
std::unique_ptr<Engine> MakeRtlPacketEngine() { RefuseWithout(Feature::kVerilator); }

}  // namespace fxfix
