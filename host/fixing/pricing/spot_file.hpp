// Reads the user's file of spot rates and forward points.
#pragma once

#include <string>

#include "host/base/tables/csv_table.hpp"
#include "host/fixing/pricing/spot_rates.hpp"
#include "host/rules/rulebook.hpp"

namespace fxfix {

[[nodiscard]] SpotRates ReadSpotRates(const std::string& path, const Spelling& spelling,
                                      const Rulebook& rules);

}  // namespace fxfix
