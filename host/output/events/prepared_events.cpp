#include "host/output/events/prepared_events.hpp"

#include <algorithm>

namespace fxfix {

std::size_t PreparedEvents::PlaceOf(Topic topic) noexcept {
  return static_cast<std::size_t>(std::ranges::find(kTopics, topic) - kTopics.begin());
}

// Both must have that row.
bool PreparedEvents::IsSame(const Results& results, ResultIndex index) const {
  const auto [topic, row] = index;
  if (topic == Topic::kFixing) return results.fixings[row] == written_.fixings[row];
  const DecidedBook& now = *results.decided;
  const DecidedBook& then = *written_.decided;
  if (&now == &then) return true;
  if (now.prepared != then.prepared) return false;
  // A decision follows from its position and its basis alone.
  return topic == Topic::kHedge
             ? now.report.hedges[row] == then.report.hedges[row]
             : *now.report.exercises[row].basis == *then.report.exercises[row].basis;
}

const WrittenEvent* PreparedEvents::TryFind(const Results& results, ResultIndex index) const {
  const auto& events = rows_[PlaceOf(index.topic)].events;
  if (index.row >= events.size()) return nullptr;
  const std::optional<WrittenEvent>& event = events[index.row];
  return event && IsSame(results, index) ? &*event : nullptr;
}

void PreparedEvents::Prepare(const ResultUpdate& rehearsal, const Write& write) {
  ResultEvents expected(rehearsal);
  for (const Topic topic : kTopics) {
    if (topic != Topic::kFixing && rehearsal.now.decided == written_.decided) break;
    auto& [events, visited] = rows_[PlaceOf(topic)];
    events.resize(std::min(expected.Count(topic), kMaxRows));
    for (std::size_t row = 0; row < events.size(); ++row) {
      if (TryFind(rehearsal.now, {topic, row}) == nullptr) events[row].reset();
    }
    visited = 0;
  }
  written_ = rehearsal.now;

  for (const Topic topic : kTopics) {
    auto& [events, row] = rows_[PlaceOf(topic)];
    for (; row < events.size() && !rehearsal.IsObsolete(); ++row) {
      if (!events[row] && expected.HasChanged({topic, row}))
        events[row] = write(expected.Make({topic, row}));
    }
  }
}

}  // namespace fxfix
