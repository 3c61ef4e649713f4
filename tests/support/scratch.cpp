#include "tests/support/scratch.hpp"

#include <gtest/gtest.h>

#include <cstdlib>
#include <filesystem>

#include "host/base/values/error.hpp"

namespace fxfix::test {

Scratch::Scratch() : folder_(testing::TempDir() + "fxfix-XXXXXX") {
  if (mkdtemp(folder_.data()) == nullptr) throw Error("{}: {}", folder_, LastSystemError());
}

Scratch::~Scratch() {
  std::error_code ignored;
  std::filesystem::remove_all(folder_, ignored);
}

std::string Scratch::Path(std::string_view name) const {
  return fmt::format("{}/{}", folder_, name);
}

std::string Scratch::Write(std::string_view name, std::string_view contents) const {
  SaveText(Path(name), contents);
  return Path(name);
}

std::string Scratch::Capture(std::string_view name,
                             const std::vector<sim::Arrival>& arrivals) const {
  sim::PcapWriter writer(Path(name));
  for (const sim::Arrival& arrival : arrivals) writer.Write(arrival);
  writer.Close();
  return Path(name);
}

std::string Contents(const std::string& path) { return InputFile(path).ReadAll(1U << 30U); }

const Rulebook& BuiltIn() {
  static const Rulebook kRules = LoadRulebook();
  return kRules;
}

Rulebook Amended(std::string_view toml) {
  return LoadRulebook({Scratch().Write("rules.toml", toml)});
}

std::optional<std::string> FromEnvironment(const char* name) {
  const char* const value = secure_getenv(name);
  return value != nullptr ? std::optional<std::string>(value) : std::nullopt;
}

std::optional<std::string> FindRealData() {
  const std::string folder = FromEnvironment("FXFIX_REAL_DATA").value_or(FXFIX_DEFAULT_REAL_DATA);
  if (std::filesystem::is_directory(folder + "/captures")) return folder + "/";
  if (FromEnvironment("FXFIX_REQUIRE_REAL_DATA"))
    ADD_FAILURE() << "the real data is not in " << folder;
  return std::nullopt;
}

}  // namespace fxfix::test
