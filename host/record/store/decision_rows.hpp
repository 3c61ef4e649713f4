// Exercises and hedges, to and from their tables.
#pragma once

#include "host/output/formats/exercise_report.hpp"
#include "host/record/store/revisions.hpp"

namespace fxfix {

// The rows of one day and one future, by their places among all the decisions.
struct DecisionsPart {
  Revision draft;  // all of it but its provenance
  std::vector<std::size_t> exercises;
  std::vector<std::size_t> hedges;
  bool is_ripe =
      true;  // not while a window of its own is under way, nor until it has had any price
};

[[nodiscard]] std::vector<DecisionsPart> SplitDecisions(const Decisions& decisions);
// The part that has the revision's subject. It is empty if the book has nothing in that future.
[[nodiscard]] DecisionsPart PartOf(const Revision& revision, const Decisions& decisions);
[[nodiscard]] Receipt KeepDecisions(Database& database, const Decisions& decisions,
                                    const DecisionsPart& part, const Rulebook& rules);
// Those of all the revisions, one after another.
[[nodiscard]] Decisions LoadDecisions(Database& database, std::span<const Revision> revisions);

}  // namespace fxfix
