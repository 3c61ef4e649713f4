// For a build that leaves it out.
#include "host/core/parts.hpp"
#include "host/engines/make_engine.hpp"

namespace fxfix {

std::unique_ptr<Engine> MakeRtlEngine() { RefuseWithout(Part::kVerilator); }

}  // namespace fxfix
