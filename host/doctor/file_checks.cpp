#include <sys/stat.h>

#include "host/core/error.hpp"
#include "host/doctor/checks.hpp"
#include "host/live/desk.hpp"
#include "host/reference/definitions.hpp"
#include "host/reference/spot_file.hpp"

namespace fxfix {
namespace {

using Outcome = Check::Result;

// `read` says what it found, or throws Error.
template <typename Read>
Check TryToRead(const std::string& name, Read read) {
  try {
    return {name, Outcome::kOk, read()};
  } catch (const Error& error) {
    return {name, Outcome::kFail, error.what(), "correct that; until then `run` will not start"};
  }
}

Check CheckCredentials(const Settings& settings) {
  if (!settings.tcp_replay) {
    return {"TCP replay", Outcome::kWarn, "it is off, so a packet lost on both lines stays lost",
            "add a [tcp_replay] table"};
  }
  struct stat status {};
  const auto& path = settings.credentials;
  Check check = TryToRead("TCP replay", [&] {
    static_cast<void>(LoadCredentials(path));
    return "its credentials are in " + path.value_or("the environment");
  });
  if (check.result == Outcome::kOk && path && stat(path->c_str(), &status) == 0 &&
      (status.st_mode & S_IROTH) != 0) {
    return {"TCP replay", Outcome::kWarn, "anyone may read " + *path,
            fmt::format("`chmod 600 {}`", *path)};
  }
  return check;
}

}  // namespace

Check CheckTimeZones(const Host& host) {
  constexpr std::string_view kRemedy = "`apt-get install tzdata`";
  try {
    const TimeZone chicago = TimeZone::Chicago();
    const auto noon_in_utc = [&](unsigned month) {
      return chicago.At(MakeDate(2025, month, 1), std::chrono::hours{12}).time_since_epoch() %
             std::chrono::days{1};
    };
    if (noon_in_utc(1) - noon_in_utc(7) != std::chrono::hours{1}) {
      return {"time zones", Outcome::kFail, "the data has no daylight saving in Chicago",
              std::string(kRemedy)};
    }
  } catch (const Error& error) {
    return {"time zones", Outcome::kFail, error.what(), std::string(kRemedy)};
  }
  constexpr std::string_view kLead = "# version ";
  const std::string index = host.Read("/usr/share/zoneinfo/tzdata.zi");
  const std::string version = index.starts_with(kLead)
                                  ? index.substr(kLead.size(), index.find('\n') - kLead.size())
                                  : "unknown";
  return {"time zones", Outcome::kOk,
          "Chicago has daylight saving; the data's version is " + version};
}

std::vector<Check> CheckFiles(const Settings& settings) {
  const FixingSettings& fixing = settings.fixing;
  const Rulebook rules = LoadRulebook(fixing.rules, fixing.closed);
  Calendar calendar(rules);
  std::vector<Check> checks{CheckCredentials(settings)};
  if (!fixing.definitions.empty()) {
    checks.push_back(TryToRead("definitions", [&] {
      const auto known = LoadDefinitions(fixing.definitions, fixing.spelling, calendar,
                                         fixing.selection.symbols, [](Progress /*unused*/) {});
      return Counted(std::ssize(known.wanted), "future");
    }));
  }
  if (fixing.spot) {
    checks.push_back(TryToRead("spot", [&] {
      static_cast<void>(ReadSpotRates(*fixing.spot, fixing.spelling, rules));
      return *fixing.spot + " is sound";
    }));
  } else {
    checks.push_back({"spot", Outcome::kWarn, "there is none, so no synthetic fixing can be given",
                      "name a file with spot = under [fixing]"});
  }
  if (fixing.positions) {
    checks.push_back(TryToRead("positions", [&] {
      const auto checked = ReadCheckedPortfolio(*fixing.positions, fixing.spelling, calendar);
      return Counted(std::ssize(checked.portfolio.positions), "position");
    }));
  }
  return checks;
}

}  // namespace fxfix
