// Millions of packets, for benchmarks.
#pragma once

#include <functional>

#include "sim/exchange/session.hpp"

namespace fxfix::sim {

enum class LoadShape : std::uint8_t {
  // All inside one window, with one message in each packet. Nine in ten are book messages of one to
  // three entries, and the rest are trades.
  kWindow,
  // With the mix of messages of a real capture of the FX futures, at 25 packets a second or more,
  // for
  // up to 20 hours around the window. Half of them are of spreads, which nobody watches.
  kDay,
};
constexpr auto NamesOf(LoadShape /*unused*/) { return NameList("window", "day"); }

struct Load {
  static constexpr std::uint32_t kMinPackets = 100;
  static constexpr std::size_t kMaxLoadInstruments = 200;

  // A few for each instrument define it and build its book, and one proves the window's end.
  std::uint32_t packets = kMinPackets;
  std::size_t instruments = 4;  // of four pairs, month after month
  bool on_both_lines = false;
  std::uint16_t schema = 13;
  LoadShape shape = LoadShape::kWindow;
};

std::vector<Answer> SimulateLoad(const Rulebook& rules, const Scenario& scenario, const Load& load,
                                 const std::function<void(const Arrival&)>& receive);

}  // namespace fxfix::sim
