// A fixing's evidence, to and from its table.
#pragma once

#include "host/fixing/pricing/fixing_record.hpp"
#include "host/record/store/database.hpp"

namespace fxfix {

void InsertInputs(Database& database, std::int64_t fixing_id,
                  const std::vector<FixingInput>& inputs);
// They point into the rulebook. Throws Error unless they are such as a replay could have made.
[[nodiscard]] std::vector<FixingInput> LoadInputs(Database& database, std::int64_t fixing_id,
                                                  const Fixing& fixing, const Rulebook& rules);

}  // namespace fxfix
