// How a fixing is computed, for some futures from some date.
#pragma once

#include <algorithm>
#include <cstdint>
#include <string>
#include <vector>

#include "host/base/values/text.hpp"
#include "host/base/values/time_zone.hpp"
#include "host/rules/dated.hpp"

namespace fxfix {

enum class Method : std::uint8_t { kVwap, kMidpoint, kSynthetic, kCross };
constexpr auto NamesOf(Method /*unused*/) {
  return NameList("vwap", "midpoint", "synthetic", "cross");
}

struct FixingRule {
  std::string name;
  DateRange dates;
  std::vector<std::string> futures;
  TimeZone zone;
  std::vector<ClockSpan> windows;
  std::int64_t min_trades = 0;
  std::vector<Method> tiers;  // from tier 1
  std::string source;

  [[nodiscard]] bool Covers(std::string_view root) const noexcept {
    return std::find(futures.begin(), futures.end(), root) != futures.end();
  }
  [[nodiscard]] bool IsCross() const noexcept { return tiers.front() == Method::kCross; }
};

}  // namespace fxfix
