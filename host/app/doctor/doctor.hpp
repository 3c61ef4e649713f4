// Finds what would keep a live run from starting, or from doing well.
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
  std::string remedy;  // for all but kOk
};
constexpr auto NamesOf(Check::Result /*unused*/) { return NameList("ok", "warn", "fail"); }

// With no configuration nothing is known to be needed, so what a DPDK run would lack is a warning.
[[nodiscard]] std::vector<Check> Examine(const Host& host,
                                         const std::optional<std::string>& settings_path);

}  // namespace fxfix
