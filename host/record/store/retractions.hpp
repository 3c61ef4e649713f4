// Carries the retraction of a final fixing from one live run to the next.
#pragma once

#include <map>

#include "host/record/store/store.hpp"

namespace fxfix {

// True if it is not final because the feed contradicted itself, and not merely for lack of data.
[[nodiscard]] bool IsRetraction(const FixingRecord& record);

// The contradictions behind each fixing in force on that date that has displaced a final one.
[[nodiscard]] std::map<FixingKey, Contradictions> FindRetractions(Store& store, Date date);

// What the retractions among `records` withdraw: the digests in force, by subject, of their final
// fixings, or of the decisions that are left without a fixing.
[[nodiscard]] std::map<std::string, std::string> FindWithdrawn(
    Store& store, RevisionKind kind, std::span<const FixingRecord> records);

}  // namespace fxfix
