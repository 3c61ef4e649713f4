// Sends news to standard output, to UDP addresses and to the log. None of them waits for another.
#pragma once

#include <deque>

#include "host/app/live/alarms.hpp"
#include "host/app/live/settings.hpp"
#include "host/output/events/output_queue.hpp"
#include "host/output/formats/format.hpp"

namespace fxfix {

class Publisher final : public Audience {
 public:
  // `format` is that of standard output. Datagrams are always JSON.
  Publisher(const Settings& settings, const TimeZone& chicago, Format format);

  void Tell(const OutputEvent& news, Timestamp time) override;
  void CheckOutputs(Alarms& alarms) const;

 private:
  const Settings& settings_;
  const TimeZone& chicago_;
  Format format_;
  std::int64_t sequence_ = 0;
  OutputQueue log_;
  OutputQueue output_;
  std::deque<OutputQueue> datagrams_;  // in the order of the settings
};

}  // namespace fxfix
