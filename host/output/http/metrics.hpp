// Prometheus's text format. Its numbers are binary fractions, so it carries no price; nor a
// position.
#pragma once

#include "host/output/formats/day.hpp"
#include "host/output/http/appliance_status.hpp"

namespace fxfix {

[[nodiscard]] std::string WriteMetrics(const ApplianceStatus& appliance, bool is_healthy,
                                       const DayResults& day);

}  // namespace fxfix
