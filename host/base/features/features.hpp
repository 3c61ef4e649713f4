// This build's version, and the features that it leaves out.
#pragma once

#include <vector>

#include "host/base/values/text.hpp"

namespace fxfix {

enum class Feature : std::uint8_t { kDpdk, kXrt, kVerilator, kHttp };
constexpr auto NamesOf(Feature /*unused*/) { return NameList("DPDK", "XRT", "Verilator", "HTTP"); }

[[nodiscard]] std::string_view VersionNumber() noexcept;
[[nodiscard]] bool IsBuiltIn(Feature feature) noexcept;
[[nodiscard]] std::vector<std::string_view> NamesOfFeaturesLeftOut();

// Throws Error, which says what to do instead.
[[noreturn]] void RefuseWithout(Feature feature);

}  // namespace fxfix
