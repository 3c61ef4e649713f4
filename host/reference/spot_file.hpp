// The user's file of spot rates and forward points.
#pragma once

#include <string>

#include "host/fixing/spot_rates.hpp"
#include "host/rules/rulebook.hpp"
#include "host/tables/csv_table.hpp"

namespace fxfix {

[[nodiscard]] SpotRates ReadSpotRates(const std::string& path, const Spelling& spelling,
                                      const Rulebook& rules);

}  // namespace fxfix
