// The doctor's checks, one function each.
#pragma once

#include "host/app/doctor/doctor.hpp"
#include "host/app/live/settings.hpp"

namespace fxfix {

// `capture` is null if there is no configuration.
[[nodiscard]] Check CheckHugePages(const Host& host, const CaptureSettings* capture);
[[nodiscard]] std::vector<Check> CheckPorts(const Host& host, const CaptureSettings* capture);
[[nodiscard]] Check CheckCore(const Host& host, const CaptureSettings* capture);
[[nodiscard]] Check CheckClock(const Host& host, Duration tolerance);
[[nodiscard]] Check CheckCard(const Host& host, const EngineChoice& engine);

// Checks that this build has each feature that the configuration needs.
[[nodiscard]] Check CheckFeatures(const Settings& settings);
[[nodiscard]] Check CheckTimeZones(const Host& host);
// Each file that the configuration names, read as a run would read it.
[[nodiscard]] std::vector<Check> CheckFiles(const Settings& settings);

}  // namespace fxfix
