// Checks an engine against the CPU engine, and measures its speed.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "host/base/values/decimal.hpp"
#include "host/engine/make_engine.hpp"

namespace fxfix {

struct SelftestOptions {
  EngineKind engine = EngineKind::kXrt;
  CardChoice card;
  std::uint64_t seed = 1;
  std::uint64_t streams = 40;  // how many seeded streams to run
};

struct TestCase {
  std::string name;
  std::size_t events = 0;
  std::size_t reads = 0;
  Duration took{};
  std::optional<std::string> failure;
};

struct Speed {
  std::int64_t events_a_second = 0;
  std::optional<Decimal> events_a_clock;
  // Latency of one read, from the call to its answer.
  Duration median_trip{};
  Duration p99_trip{};  // the 99th percentile
  std::optional<std::uint64_t> trip_clocks;
};

struct SelftestReport {
  std::string subject;  // "the xrt engine on the simulated card"
  bool is_simulated = false;
  std::vector<TestCase> cases;
  std::optional<Speed> speed;  // unless something failed

  [[nodiscard]] std::int64_t Failures() const;
};

// Throws Error if the engine is not available. Stops once a card has failed.
[[nodiscard]] SelftestReport RunSelftest(const SelftestOptions& options);

[[nodiscard]] std::string ToJunit(const SelftestReport& report);

}  // namespace fxfix
