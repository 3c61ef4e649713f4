// The names of the three engines.
#pragma once

#include <cstdint>

#include "host/base/values/text.hpp"

namespace fxfix {

enum class EngineKind : std::uint8_t { kCpu, kRtl, kXrt };
constexpr auto NamesOf(EngineKind /*unused*/) { return NameList("cpu", "rtl", "xrt"); }

}  // namespace fxfix
