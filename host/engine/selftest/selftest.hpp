// Checks an engine against the CPU engine, and measures its speed.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "host/base/values/decimal.hpp"
#include "host/engine/make_engine.hpp"

namespace fxfix {

// A stream for the decoder, from its start command on, and the answers to its reads.
struct PacketVector {
  std::string name;
  std::vector<stream::Word> frames;
  std::vector<SlotSums> expected;
};

struct SelftestOptions {
  EngineKind engine = EngineKind::kXrt;
  CardChoice card;
  std::uint64_t seed = 1;
  std::uint64_t streams = 40;  // how many seeded streams to run
  // These two for Offload::kPackets: a seed's vector, and the one that is timed.
  std::function<PacketVector(std::uint64_t)> seeded_vector;
  std::function<PacketVector()> busy_vector;
};

struct TestCase {
  std::string name;
  std::size_t events = 0;  // or payloads and commands
  std::size_t reads = 0;
  Duration took{};
  std::optional<std::string> failure;
};

struct Speed {
  std::int64_t events_a_second = 0;  // or payloads and commands
  std::optional<Decimal> events_a_clock;
  std::optional<Decimal> bits_a_clock;  // of the decoder's stream
  // Latency of one read, from the call to its answer.
  Duration median_trip{};
  Duration p99_trip{};  // the 99th percentile
  std::optional<std::uint64_t> trip_clocks;
};

struct SelftestReport {
  std::string subject;  // "the xrt engine on the simulated card"
  bool is_simulated = false;
  Offload offload = Offload::kEvents;
  std::vector<TestCase> cases;
  std::optional<Speed> speed;  // unless something failed

  [[nodiscard]] std::int64_t Failures() const;
};

// Throws Error if the engine is not available. Stops once a card has failed.
[[nodiscard]] SelftestReport RunSelftest(const SelftestOptions& options);

[[nodiscard]] std::string ToJunit(const SelftestReport& report);

}  // namespace fxfix
