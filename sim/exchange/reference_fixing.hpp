// The reference fixing, computed the slow and obvious way: lists of what happened, and exact
// fractions. It shares no arithmetic with the engines or the fixing.
#pragma once

#include <optional>
#include <vector>

#include "host/market/events/instrument.hpp"
#include "host/market/events/trade.hpp"
#include "host/rules/fixing_rule.hpp"
#include "sim/exchange/profiles.hpp"

namespace fxfix::sim {

// What really happened to one instrument.
struct History {
  struct Correction {
    Timestamp time;
    std::optional<Trade> instead;  // none for a cancellation
  };
  struct Match {
    Trade trade;
    std::optional<Correction> correction;
  };
  struct Top {
    Timestamp time;
    Quote quote;
  };

  std::vector<Match> matches;
  std::vector<Top> tops;  // at the end of each event that changed it
};

struct FixingInputs {
  Window window;
  const FixingRule* rule = nullptr;
  const Profile* profile = nullptr;
  bool spot_is_inverted = false;
  Decimal pip;
  Decimal increment;
};

struct Answer {
  Symbol symbol;
  int tier = 0;
  Method method = Method::kVwap;
  Decimal price;
  Decimal unrounded;
  std::int64_t trades = 0;
  std::int64_t volume = 0;
};

// With the rulebook's built-in assumptions. Nothing if no tier gives a price.
[[nodiscard]] std::optional<Answer> ComputeFixing(const History& history,
                                                  const FixingInputs& inputs);

}  // namespace fxfix::sim
