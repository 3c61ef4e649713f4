// Formats exercises, early assignments and accountability, for machines and for people.
#pragma once

#include "host/exercise/accountability.hpp"
#include "host/exercise/assignment.hpp"
#include "host/output/formats/record.hpp"

namespace fxfix {

[[nodiscard]] Section ExercisesSection(const ExerciseReport& report);
[[nodiscard]] Section HedgesSection(const ExerciseReport& report);
[[nodiscard]] Section PositionsSection(const ExerciseReport& report);
// What was read from a file of positions, and what was skipped.
[[nodiscard]] Section PositionsReadSection(const Portfolio& portfolio);
// "2 positions, 7 contracts long and 3 short; skipped 1 total"
[[nodiscard]] std::string DescribePositionsRead(const Portfolio& portfolio);
// The decisions as they are stored and shown. Each exercise also has `expires` (the instant),
// `status` and `fixing` (its fixing's status and subject), and `users_window`.
struct Decisions {
  Section exercises;
  Section hedges;
};
[[nodiscard]] Decisions DecisionsOf(const ExerciseReport& report);
void WriteExercises(const ExerciseReport& report, const Output& output);

[[nodiscard]] Section AssignmentsSection(const std::vector<EarlyExercise>& rows);
[[nodiscard]] Section ExposuresSection(const AccountabilityReport& report);

}  // namespace fxfix
