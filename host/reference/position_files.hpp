// The user's files about options: positions, early exercise notices, risk factors and account
// groups.
#pragma once

#include <string>

#include "host/exercise/accountability.hpp"
#include "host/exercise/assignment.hpp"
#include "host/tables/csv_table.hpp"

namespace fxfix {

[[nodiscard]] Portfolio ReadPositions(const std::string& path, const Spelling& spelling);
[[nodiscard]] Notices ReadNotices(const std::string& path, const Spelling& spelling);
[[nodiscard]] RiskFactors ReadRiskFactors(const std::string& path, const Spelling& spelling);
[[nodiscard]] AccountGroups ReadAccountGroups(const std::string& path);

}  // namespace fxfix
