// Prometheus's text format. Its numbers are binary fractions, so it carries no price; nor a
// position.
#pragma once

#include "host/publish/day.hpp"
#include "host/web/vitals.hpp"

namespace fxfix {

[[nodiscard]] std::string WriteMetrics(const Vitals& vitals, bool is_healthy,
                                       const DayResults& day);

}  // namespace fxfix
