// Files for one test, and the real data that some tests read.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "host/rules/rulebook.hpp"
#include "sim/exchange/network.hpp"

namespace fxfix::test {

// A folder that is removed when the test ends.
class Scratch {
 public:
  Scratch();
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;
  ~Scratch();

  [[nodiscard]] std::string Path(std::string_view name) const;
  // These return the path.
  [[nodiscard]] std::string Write(std::string_view name, std::string_view contents) const;
  [[nodiscard]] std::string Capture(std::string_view name,
                                    const std::vector<sim::Arrival>& arrivals) const;

 private:
  std::string folder_;
};

[[nodiscard]] std::string Contents(const std::string& path);

[[nodiscard]] std::optional<std::string> FromEnvironment(const char* name);
[[nodiscard]] inline std::uint64_t NumberFromEnvironment(const char* name,
                                                         std::uint64_t otherwise) {
  const auto text = FromEnvironment(name);
  return text ? std::stoull(*text) : otherwise;
}

[[nodiscard]] const Rulebook& BuiltIn();
[[nodiscard]] Rulebook Amended(std::string_view toml);

// The folder named by FXFIX_REAL_DATA, or the usual one beside the checkout. If it is absent and
// FXFIX_REQUIRE_REAL_DATA is set, the test fails.
[[nodiscard]] std::optional<std::string> FindRealData();

}  // namespace fxfix::test

// Declares `folder`, or skips the test.
#define REAL_DATA(folder)                                                \
  const std::string folder = ::fxfix::test::FindRealData().value_or(""); \
  if ((folder).empty()) GTEST_SKIP() << "no real data here; name its folder in FXFIX_REAL_DATA"
