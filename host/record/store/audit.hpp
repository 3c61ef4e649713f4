// Recomputes stored results from their evidence alone, and compares them.
#pragma once

#include "host/engine/engine.hpp"
#include "host/record/store/store.hpp"

namespace fxfix {

// Lists each difference between the revision and what its evidence gives, including any damage.
[[nodiscard]] std::vector<std::string> Audit(Store& store, const Revision& revision,
                                             Engine& engine);
// Recomputes the sums from the trades and quotes, and the fixing from those sums.
[[nodiscard]] std::vector<std::string> Audit(const FixingRecord& record, Engine& engine);

}  // namespace fxfix
