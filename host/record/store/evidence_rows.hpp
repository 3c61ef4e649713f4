// Saves and loads a fixing's evidence.
#pragma once

#include "host/fixing/pricing/fixing_record.hpp"
#include "host/record/store/database.hpp"

namespace fxfix {

void InsertInputs(Database& database, std::int64_t fixing_id,
                  const std::vector<FixingInput>& inputs);
// The inputs point into the rulebook. Throws Error unless a replay could have produced them.
[[nodiscard]] std::vector<FixingInput> LoadInputs(Database& database, std::int64_t fixing_id,
                                                  const Fixing& fixing, const Rulebook& rules);

}  // namespace fxfix
