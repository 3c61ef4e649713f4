// A snapshot of the appliance's state, apart from its results.
#pragma once

#include "host/output/formats/record.hpp"

namespace fxfix {

struct ApplianceStatus {
  Timestamp clock;             // the clock that times the windows
  Record about;                // `appliance`, `engine` and `card`
  Record status;               // the fields of a `status` event
  std::vector<Record> alarms;  // `alarm`, `subject` and `message` of each active alarm
  std::optional<std::string> why_unhealthy;  // why no final fixing can be expected
  std::optional<Window> next_window;         // the first that has not yet ended
};

}  // namespace fxfix
