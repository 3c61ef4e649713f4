// A few simulated minutes around a fixing: what the exchange sent, and the right answers.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "host/rules/rulebook.hpp"
#include "sim/exchange/faults.hpp"
#include "sim/exchange/network.hpp"
#include "sim/exchange/reference_fixing.hpp"

namespace fxfix::sim {

struct Scenario {
  std::uint64_t seed = 1;
  Date date = MakeDate(2026, 3, 6);
  std::optional<Window> window;  // the first of EUR/USD by default
  Duration lead = std::chrono::seconds{60};
  Duration tail = std::chrono::seconds{20};
  std::size_t pairs = kProfiles.size();
  int pace_per_cent = 100;                         // of the profiles' rates
  Duration loop_period = std::chrono::seconds{5};  // of the snapshot and definition feeds
  Faults faults;
};

struct SentPacket {
  FeedKind feed = FeedKind::kIncremental;
  std::uint32_t number = 0;
  Timestamp sent;
  Buffer payload;
};

struct Listed {
  Definition definition;
  History history;
};

struct Session {
  // The last incremental packets are heartbeats, and no fault touches them.
  static constexpr std::size_t kClosingHeartbeats = 3;
  Window window;
  std::vector<SentPacket> packets;  // in the order sent
  std::vector<Answer> answers;
  std::vector<Listed> listed{};
  std::optional<Symbol> halted{};  // for part of the window
};

// The scenario's own, or the rulebook's. Throws Error if the date has none.
[[nodiscard]] Window WindowOf(const Rulebook& rules, const Scenario& scenario);
[[nodiscard]] Session Simulate(const Rulebook& rules, const Scenario& scenario);

}  // namespace fxfix::sim
