// News in words, for a log or a terminal.
#pragma once

#include <string>

#include "host/output/events/output_event.hpp"

namespace fxfix {

// One line, without its end, and safe for a terminal.
[[nodiscard]] std::string EventText(const OutputEvent& event);

}  // namespace fxfix
