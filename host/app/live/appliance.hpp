// Runs the appliance's capture, control and recovery threads until a signal stops them.
#pragma once

#include "host/app/live/settings.hpp"
#include "host/output/formats/record.hpp"

namespace fxfix {

// Throws Error if it cannot start. After that, any failure is an alarm.
void RunAppliance(const Settings& settings, Format format);

}  // namespace fxfix
