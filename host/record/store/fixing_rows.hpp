// Fixings, to and from their tables.
#pragma once

#include "host/engine/engine.hpp"
#include "host/fixing/pricing/fixing_record.hpp"
#include "host/record/store/revisions.hpp"

namespace fxfix {

// From its trades and quotes.
[[nodiscard]] SlotSums SumsAgain(const FixingInput& input, Engine& engine);

// All of it but its provenance.
[[nodiscard]] Revision DraftRevision(const FixingRecord& fixing_record);
[[nodiscard]] Receipt KeepFixing(Database& database, const FixingRecord& fixing_record,
                                 Revision draft);
[[nodiscard]] Fixing LoadFixing(Database& database, const Revision& revision);

}  // namespace fxfix
