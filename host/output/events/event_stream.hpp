// A sink that sends the event of each fixing, hedge and decision that has changed.
#pragma once

#include <array>
#include <memory>
#include <vector>

#include "host/output/events/result_events.hpp"

namespace fxfix {

class EventStream : public ResultSink {
 public:
  void OnFixings(const ResultUpdate& update) final;
  void OnResults(const ResultUpdate& update) final;

  // It must not wait for a reader.
  virtual void Send(const OutputEvent& event) = 0;

  Timestamp clock;  // the timestamp for events

 protected:
  // What is less urgent may wait for Flush, which follows the last of each topic.
  virtual void SendResult(ResultEvents& events, ResultIndex index) { Send(events.Make(index)); }
  virtual void Flush() {}

 private:
  void SendChanged(const ResultUpdate& update, Topic topic, std::vector<bool>* unsettled);

  // The hedges and the decisions that were sent from the last update. If that was given up, the
  // next one is compared with older results, so these are sent again even if they equal those.
  std::array<std::vector<bool>, 2> unsettled_;
  std::shared_ptr<const DecidedBook> sent_from_;
  bool has_sent_all_ = true;
};

}  // namespace fxfix
