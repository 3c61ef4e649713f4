// A sink that sends the event of each fixing, hedge and decision that has changed.
#pragma once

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
  void SendChanged(const ResultUpdate& update, Topic topic);
};

}  // namespace fxfix
