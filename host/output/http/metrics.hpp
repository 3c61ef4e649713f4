// Writes metrics in Prometheus's text format. They hold no prices, because its numbers are floating
// point, and no positions.
#pragma once

#include "host/output/formats/day_results.hpp"
#include "host/output/http/appliance_status.hpp"

namespace fxfix {

[[nodiscard]] std::string WriteMetrics(const ApplianceStatus& appliance, bool is_healthy,
                                       const DayResults& day);

}  // namespace fxfix
