#include "host/output/events/event_stream.hpp"

#include <fmt/core.h>

#include "host/output/formats/exercise_report.hpp"
#include "host/output/formats/fixing_report.hpp"
#include "host/output/formats/json.hpp"

namespace fxfix {
namespace {

void TellIfChanged(const OutputEvent& news, std::map<std::string, std::string>& told,
                   const Announcer::Tell& tell) {
  const std::string text = ToJson(news.record);
  if (std::exchange(told[news.subject], text) != text) tell(news);
}

}  // namespace

void Announcer::Announce(const std::vector<Fixing>& fixings, const Tell& tell) {
  const Section section = FixingsSection(fixings);
  for (std::size_t i = 0; i < fixings.size(); ++i) {
    TellIfChanged({Topic::kFixing, fixings[i].Subject(), section.row(i)}, fixings_, tell);
  }
}

void Announcer::Announce(const ExerciseReport& report, std::int64_t book, const Tell& tell) {
  // The hedges first: they are few, and what a desk acts on.
  const Section hedges = HedgesSection(report);
  for (std::size_t i = 0; i < report.hedges.size(); ++i) {
    const Hedge& hedge = report.hedges[i];
    OutputEvent news{
        Topic::kHedge,
        fmt::format("{} {} {}", FormatDate(hedge.date), hedge.underlying.View(), hedge.account),
        hedges.row(i)};
    news.record.push_back({"book", book});
    TellIfChanged(news, hedges_, tell);
  }

  const Section exercises = ExercisesSection(report);
  for (std::size_t i = 0; i < report.exercises.size(); ++i) {
    const Exercise& exercise = report.exercises[i];
    const Basis& basis = *exercise.basis;
    const Gist gist(basis.status, basis.is_final,
                    exercise.outcome ? std::optional(exercise.outcome->decision) : std::nullopt,
                    exercise.in_doubt, basis.is_final ? basis.price : std::nullopt);
    const auto [told, is_new] = exercises_.try_emplace(exercise.position, gist);
    if (!is_new && std::exchange(told->second, gist) == gist) continue;

    OutputEvent news{
        Topic::kExercise,
        fmt::format("{} {}", FormatDate(exercise.expiry->date), exercise.position->line),
        exercises.row(i)};
    news.record.push_back({"status", basis.status ? Cell(NameOf(*basis.status)) : Cell()});
    news.record.push_back({"book", book});
    news.record.push_back({"row", exercise.position->line});
    tell(news);
  }
}

}  // namespace fxfix
