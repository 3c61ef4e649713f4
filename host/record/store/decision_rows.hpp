// Saves and loads exercises and hedges.
#pragma once

#include "host/output/formats/exercise_report.hpp"
#include "host/record/store/revisions.hpp"

namespace fxfix {

// The rows of one day and one future, as indexes into all the decisions.
struct DecisionsPart {
  Revision draft;  // complete except for its provenance
  std::vector<std::size_t> exercises;
  std::vector<std::size_t> hedges;
  bool is_ready =
      true;  // false while one of its windows is under way, and until it has had a price
};

[[nodiscard]] std::vector<DecisionsPart> SplitDecisions(const Decisions& decisions);
// The part that has the revision's subject. It is empty if the book has nothing in that future.
[[nodiscard]] DecisionsPart PartOf(const Revision& revision, const Decisions& decisions);
[[nodiscard]] Receipt SaveDecisions(Database& database, const Decisions& decisions,
                                    const DecisionsPart& part, const Rulebook& rules);
// The rows of all the revisions, concatenated.
[[nodiscard]] Decisions LoadDecisions(Database& database, std::span<const Revision> revisions);

}  // namespace fxfix
