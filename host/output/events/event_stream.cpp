#include "host/output/events/event_stream.hpp"

namespace fxfix {

void EventStream::OnFixings(const ResultUpdate& update) { SendChanged(update, Topic::kFixing); }

void EventStream::OnResults(const ResultUpdate& update) {
  if (update.now.decided == update.before.decided) return;
  // Hedges go before decisions: there are few of them, and a desk acts on them.
  SendChanged(update, Topic::kHedge);
  SendChanged(update, Topic::kExercise);
}

void EventStream::SendChanged(const ResultUpdate& update, Topic topic) {
  ResultEvents events(update);
  for (std::size_t row = 0; row < events.Count(topic) && !update.IsObsolete(); ++row) {
    if (events.HasChanged({topic, row})) SendResult(events, {topic, row});
  }
  if (!update.IsObsolete()) Flush();
}

}  // namespace fxfix
