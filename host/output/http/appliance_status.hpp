// How the appliance stands at one moment, apart from its results.
#pragma once

#include "host/output/formats/record.hpp"

namespace fxfix {

struct ApplianceStatus {
  Timestamp clock;                           // that windows go by
  Record about;                              // `appliance`, `engine` and `card`
  Record status;                             // that of a `status` event
  std::vector<Record> alarms;                // `alarm`, `subject` and `message` of each that stands
  std::optional<std::string> why_unhealthy;  // why no final fixing can be expected
  std::optional<Window> next_window;         // that has not yet ended
};

}  // namespace fxfix
