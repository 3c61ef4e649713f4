// Replays files in this process, which is quicker than running the program.
#pragma once

#include "host/app/replay/replay.hpp"
#include "tests/support/script.hpp"

namespace fxfix::test {

struct ReplayOutput : PlayResult {
  std::string warnings;

  // A line for each fixing: "6EH6 final 1 1.0850 1.084961250000 23 80"
  [[nodiscard]] std::string Exactly() const {
    std::string text;
    for (const Fixing& fixing : fixings) {
      text +=
          fmt::format("{} {} {} {} {}\n", fixing.symbol.View(), Brief(fixing.symbol.View()),
                      Text(fixing.unrounded), fixing.trades.value_or(0), fixing.volume.value_or(0));
    }
    return text;
  }
};

// The files get neutral names, so that only their content identifies them.
inline ReplayOutput ReplayContents(const std::vector<std::string>& contents,
                                   ReplayRequest request = {}) {
  static const auto kSpot = std::make_shared<const SpotRates>(SimulatedSpot());
  request.spot = kSpot;
  const Scratch scratch;
  for (const std::string& bytes : contents)
    request.paths.push_back(scratch.Write(fmt::format("file{}", request.paths.size() + 1), bytes));
  std::string warnings;
  request.warn = [&](const std::string& warning) { warnings += warning + "\n"; };
  request.path.feed.held_packets = 4'096;
  request.path.ledger_capacity = 4'096;
  Calendar calendar(BuiltIn());
  ControlPath control(calendar);
  const ReplayResult result = Replay(request, calendar, control);
  return {{result.priced.fixings, result.priced.settlements, result.counters}, warnings};
}

inline std::string AsExactly(const std::vector<sim::Answer>& answers) {
  std::string text;
  for (const sim::Answer& answer : answers) {
    text += fmt::format("{} final {} {} {} {} {}\n", answer.symbol.View(), answer.tier,
                        answer.price.ToString(), answer.unrounded.ToString(), answer.trades,
                        answer.volume);
  }
  return text;
}

inline std::string ReplaceAll(const std::string& text, std::string_view old,
                              std::string_view instead) {
  std::string replaced;
  std::size_t from = 0;
  for (std::size_t at = text.find(old); at != std::string::npos; at = text.find(old, from)) {
    replaced.append(text, from, at - from).append(instead);
    from = at + old.size();
  }
  return replaced.append(text, from);
}

}  // namespace fxfix::test
