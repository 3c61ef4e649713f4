// Exercise, early assignment and accountability, for machines and for people.
#pragma once

#include "host/exercise/accountability.hpp"
#include "host/exercise/assignment.hpp"
#include "host/output/formats/record.hpp"

namespace fxfix {

[[nodiscard]] Section ExercisesSection(const ExerciseReport& report);
[[nodiscard]] Section HedgesSection(const ExerciseReport& report);
[[nodiscard]] Section PositionsSection(const ExerciseReport& report);
// The decisions as they are kept and shown. Each exercise also has the instant at which it
// `expires`, and of its fixing the `status`, the subject as `fixing`, and whether it is of the
// `users_window`.
struct Decisions {
  Section exercises;
  Section hedges;
};
[[nodiscard]] Decisions DecisionsOf(const ExerciseReport& report);
void WriteExercises(const ExerciseReport& report, const Output& output);

[[nodiscard]] Section AssignmentsSection(const std::vector<EarlyExercise>& rows);
[[nodiscard]] Section ExposuresSection(const AccountabilityReport& report);

}  // namespace fxfix
