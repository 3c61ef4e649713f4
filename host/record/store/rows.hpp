// Saves and loads the rows of the store's tables: fixings, their evidence and ticks, and decisions.
#pragma once

#include "host/engine/engine.hpp"
#include "host/fixing/pricing/fixing_record.hpp"
#include "host/output/formats/exercise_report.hpp"
#include "host/record/store/revisions.hpp"

namespace fxfix {

// Recomputes the sums from the input's trades and quotes.
[[nodiscard]] SlotSums RecomputeSums(const FixingInput& input, Engine& engine);

// Complete except for its provenance.
[[nodiscard]] Revision DraftRevision(const FixingRecord& record);
[[nodiscard]] Receipt SaveFixing(Database& database, const FixingRecord& record, Revision draft);
[[nodiscard]] Fixing LoadFixing(Database& database, const Revision& revision);

void InsertInputs(Database& database, std::int64_t fixing_id,
                  const std::vector<FixingInput>& inputs);
// The inputs point into the rulebook. Throws Error unless a replay could have produced them.
[[nodiscard]] std::vector<FixingInput> LoadInputs(Database& database, std::int64_t fixing_id,
                                                  const Fixing& fixing, const Rulebook& rules);

// Returns the row's id. Identical ticks share one row.
[[nodiscard]] std::int64_t SaveTicks(Database& database, const WindowTicks& ticks);
// Throws Error if they have changed since they were stored.
[[nodiscard]] WindowTicks LoadTicks(Database& database, std::int64_t id);

// From the columns start_ns and end_ns.
[[nodiscard]] Window WindowIn(const Row& row);

// The rows of one day and one future, as indexes into all the decisions.
struct DecisionsPart {
  Revision draft;  // complete except for its provenance
  std::vector<std::size_t> exercises;
  std::vector<std::size_t> hedges;
  // False while one of its windows is under way, and until it has had a price.
  bool is_ready = true;
};

[[nodiscard]] std::vector<DecisionsPart> SplitDecisions(const Decisions& decisions);
// The part that has the revision's subject. It is empty if the book has nothing in that future.
[[nodiscard]] DecisionsPart PartOf(const Revision& revision, const Decisions& decisions);
[[nodiscard]] Receipt SaveDecisions(Database& database, const Decisions& decisions,
                                    const DecisionsPart& part, const Rulebook& rules);
// The rows of all the revisions, concatenated.
[[nodiscard]] Decisions LoadDecisions(Database& database, std::span<const Revision> revisions);

}  // namespace fxfix
