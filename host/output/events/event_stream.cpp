#include "host/output/events/event_stream.hpp"

namespace fxfix {

void EventStream::OnFixings(const ResultUpdate& update) {
  SendChanged(update, Topic::kFixing, nullptr);
}

void EventStream::OnResults(const ResultUpdate& update) {
  if (has_sent_all_ && update.before.decided == sent_from_) {
    for (std::vector<bool>& rows : unsettled_) rows.clear();
    if (update.now.decided == update.before.decided) return;
  }
  sent_from_ = update.now.decided;
  // Hedges go before decisions: there are few of them, and a desk acts on them.
  SendChanged(update, Topic::kHedge, &unsettled_.front());
  SendChanged(update, Topic::kExercise, &unsettled_.back());
  has_sent_all_ = !update.IsObsolete();
}

void EventStream::SendChanged(const ResultUpdate& update, Topic topic,
                              std::vector<bool>* unsettled) {
  ResultEvents events(update);
  if (unsettled != nullptr) unsettled->resize(events.Count(topic));
  for (std::size_t row = 0; row < events.Count(topic) && !update.IsObsolete(); ++row) {
    if (!events.HasChanged({topic, row}) && (unsettled == nullptr || !(*unsettled)[row])) continue;
    SendResult(events, {topic, row});
    if (unsettled != nullptr) (*unsettled)[row] = true;
  }
  if (!update.IsObsolete()) Flush();
}

}  // namespace fxfix
