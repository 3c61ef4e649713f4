// A fixing's evidence, to and from its table.
#pragma once

#include "host/fixing/pricing/fixing_record.hpp"
#include "host/record/store/database.hpp"

namespace fxfix {

void InsertExhibits(Database& database, std::int64_t fixing_id,
                    const std::vector<Exhibit>& exhibits);
// They point into the rulebook. Throws Error unless they are such as a replay could have made.
[[nodiscard]] std::vector<Exhibit> LoadExhibits(Database& database, std::int64_t fixing_id,
                                                const Fixing& fixing, const Rulebook& rules);

}  // namespace fxfix
