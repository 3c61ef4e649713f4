#include "host/output/events/event_stream.hpp"

#include <fmt/core.h>

#include "host/output/formats/exercise_report.hpp"
#include "host/output/formats/fixing_report.hpp"

namespace fxfix {

void EventStream::OnResults(const ResultUpdate& update) {
  const Section fixings = FixingsSection(update.now.fixings);
  for (std::size_t i = 0; i < fixings.size; ++i) {
    const Fixing& fixing = update.now.fixings[i];
    if (update.HasChanged(fixing)) Send({Topic::kFixing, fixing.Subject(), fixings.row(i)});
  }

  // Hedges go before decisions: there are few of them, and a desk acts on them.
  const ExerciseReport& report = update.now.decided->report;
  const Field book{"book", update.now.decided->number};
  const Section hedges = HedgesSection(report);
  for (std::size_t i = 0; i < hedges.size; ++i) {
    const Hedge& hedge = report.hedges[i];
    if (!update.HasChanged(hedge)) continue;
    OutputEvent event{
        Topic::kHedge,
        fmt::format("{} {} {}", FormatDate(hedge.date), hedge.underlying.View(), hedge.account),
        hedges.row(i)};
    event.record.push_back(book);
    Send(event);
  }

  const Section exercises = ExercisesSection(report);
  for (std::size_t i = 0; i < exercises.size; ++i) {
    const Exercise& exercise = report.exercises[i];
    if (!update.HasChanged(exercise)) continue;
    const auto& status = exercise.basis->status;
    OutputEvent event{
        Topic::kExercise,
        fmt::format("{} {}", FormatDate(exercise.expiry->date), exercise.position->line),
        exercises.row(i)};
    event.record.insert(event.record.end(), {{"status", status ? Cell(NameOf(*status)) : Cell()},
                                             book,
                                             {"row", exercise.position->line}});
    Send(event);
  }
}

}  // namespace fxfix
