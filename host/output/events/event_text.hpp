// Formats an event as text, for a log or a terminal.
#pragma once

#include <string>

#include "host/output/events/output_event.hpp"

namespace fxfix {

// One line, with no line end, and safe for a terminal.
[[nodiscard]] std::string EventText(const OutputEvent& event);

}  // namespace fxfix
