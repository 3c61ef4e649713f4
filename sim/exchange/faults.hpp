// What can go wrong between the exchange and us. Each fault occurs at random, and often right at
// the window's edges.
#pragma once

#include <cstdint>
#include <set>

#include "host/base/values/text.hpp"

namespace fxfix::sim {

enum class Fault : std::uint8_t {
  kLoss,  // on one line
  kHole,  // on both, at least once inside the window
  kDuplicate,
  kReorder,
  kDelay,  // of one line, sometimes for longer than a gap is held open
  kDeadLine,
  kDamage,    // to a packet's lengths
  kWild,      // a corrupt number or time in one packet
  kReset,     // of the channel
  kLateJoin,  // before the window, after the books were built
};
constexpr auto NamesOf(Fault /*unused*/) {
  return NameList("loss", "hole", "duplicate", "reorder", "delay", "dead-line", "damage", "wild",
                  "reset", "late-join");
}

using Faults = std::set<Fault>;

}  // namespace fxfix::sim
