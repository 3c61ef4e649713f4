#include "host/app/doctor/doctor.hpp"

#include "host/app/doctor/checks.hpp"
#include "host/base/values/error.hpp"

namespace fxfix {

std::vector<Check> Examine(const Host& host, const std::optional<std::string>& settings_path) {
  using Result = Check::Result;
  std::vector<Check> checks;
  const auto add = [&](const std::vector<Check>& more) {
    checks.insert(checks.end(), more.begin(), more.end());
  };

  std::optional<Settings> settings;
  try {
    if (settings_path) {
      settings = ReadSettings(*settings_path);
      add({{"configuration", Result::kOk, *settings_path + " is sound"}});
      add({CheckFeatures(*settings)});
      add(CheckFiles(*settings));
    } else {
      add({{"configuration", Result::kWarn, "none was given",
            "name it with --config; `fxfix run --example` prints one"}});
    }
  } catch (const Error& error) {
    add({{"configuration", Result::kFail, error.what(),
          "correct it; `fxfix run --example` explains every key"}});
  }

  const CaptureSettings* const capture = settings ? &settings->capture : nullptr;
  add({CheckHugePages(host, capture)});
  add(CheckPorts(host, capture));
  add({CheckCore(host, capture), CheckClock(host, settings.value_or(Settings{}).clock_tolerance),
       CheckTimeZones(host), CheckCard(host, settings.value_or(Settings{}).engine)});
  return checks;
}

}  // namespace fxfix
