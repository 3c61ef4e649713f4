// Works stored results out again from their evidence alone.
#pragma once

#include "host/engine/engine.hpp"
#include "host/record/store/store.hpp"

namespace fxfix {

// Each way in which the revision is not what its evidence gives. Damage is one of them.
[[nodiscard]] std::vector<std::string> Audit(Store& store, const Revision& revision,
                                             Engine& engine);
// The sums from the trades and quotes, and the fixing from those sums.
[[nodiscard]] std::vector<std::string> Audit(const FixingRecord& fixing_record, Engine& engine);

}  // namespace fxfix
