// A live run: the capture, control and recovery threads, from the start until a signal to stop.
#pragma once

#include "host/app/live/settings.hpp"
#include "host/output/formats/format.hpp"

namespace fxfix {

// Throws Error if it cannot start. Once it has, whatever goes wrong is an alarm.
void RunAppliance(const Settings& settings, Format format);

}  // namespace fxfix
