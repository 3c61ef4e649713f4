#include "host/output/events/result_events.hpp"

#include <fmt/core.h>

#include "host/output/formats/exercise_report.hpp"
#include "host/output/formats/fixing_report.hpp"

namespace fxfix {

std::size_t ResultEvents::Count(Topic topic) const noexcept {
  if (topic == Topic::kFixing) return Now().fixings.size();
  const ExerciseReport& report = Now().decided->report;
  return topic == Topic::kHedge ? report.hedges.size() : report.exercises.size();
}

bool ResultEvents::HasChanged(ResultIndex index) const {
  if (index.topic == Topic::kFixing) return update_.HasChanged(Now().fixings[index.row]);
  const ExerciseReport& report = Now().decided->report;
  return index.topic == Topic::kHedge ? update_.HasChanged(report.hedges[index.row])
                                      : update_.HasChanged(report.exercises[index.row]);
}

OutputEvent ResultEvents::Make(ResultIndex index) {
  const auto [topic, row] = index;
  if (topic == Topic::kFixing) {
    if (!fixings_) fixings_ = FixingsSection(Now().fixings);
    return {topic, Now().fixings[row].Subject(), fixings_->row(row)};
  }

  const ExerciseReport& report = Now().decided->report;
  const Field book{"book", Now().decided->number};
  if (topic == Topic::kHedge) {
    if (!hedges_) hedges_ = HedgesSection(report);
    const Hedge& hedge = report.hedges[row];
    OutputEvent event{
        topic,
        fmt::format("{} {} {}", FormatDate(hedge.date), hedge.underlying.View(), hedge.account),
        hedges_->row(row)};
    event.record.push_back(book);
    return event;
  }

  if (!exercises_) exercises_ = ExercisesSection(report);
  const Exercise& exercise = report.exercises[row];
  const auto& status = exercise.basis->status;
  OutputEvent event{
      topic, fmt::format("{} {}", FormatDate(exercise.expiry->date), exercise.position->line),
      exercises_->row(row)};
  event.record.insert(event.record.end(), {{"status", status ? Cell(NameOf(*status)) : Cell()},
                                           book,
                                           {"row", exercise.position->line}});
  return event;
}

}  // namespace fxfix
