// Saves and loads fixings.
#pragma once

#include "host/engine/engine.hpp"
#include "host/fixing/pricing/fixing_record.hpp"
#include "host/record/store/revisions.hpp"

namespace fxfix {

// Recomputes the sums from the input's trades and quotes.
[[nodiscard]] SlotSums RecomputeSums(const FixingInput& input, Engine& engine);

// Complete except for its provenance.
[[nodiscard]] Revision DraftRevision(const FixingRecord& record);
[[nodiscard]] Receipt SaveFixing(Database& database, const FixingRecord& record, Revision draft);
[[nodiscard]] Fixing LoadFixing(Database& database, const Revision& revision);

}  // namespace fxfix
