// A sink that makes an event of each fixing, hedge and decision that has changed.
#pragma once

#include "host/control/result_sink.hpp"
#include "host/output/events/output_event.hpp"

namespace fxfix {

class EventStream : public ResultSink {
 public:
  void OnResults(const ResultUpdate& update) final;

  // It must not wait for a reader.
  virtual void Send(const OutputEvent& event) = 0;

  Timestamp clock;  // the timestamp for events
};

}  // namespace fxfix
