// Finds what would stop a live run from starting, or from performing well.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "host/app/doctor/host.hpp"
#include "host/base/values/text.hpp"

namespace fxfix {

struct Check {
  enum class Result : std::uint8_t { kOk, kWarn, kFail };

  std::string name;
  Result result = Result::kOk;
  std::string found;
  std::string remedy;  // empty for kOk
};
constexpr auto NamesOf(Check::Result /*unused*/) { return NameList("ok", "warn", "fail"); }

// With no configuration the needs are unknown, so anything a DPDK run would lack is only a warning.
[[nodiscard]] std::vector<Check> Examine(const Host& host,
                                         const std::optional<std::string>& settings_path);

}  // namespace fxfix
