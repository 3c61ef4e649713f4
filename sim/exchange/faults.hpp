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
  kDamage,      // to a packet's lengths
  kWild,        // a corrupt number or time in one packet
  kReset,       // of the channel
  kLateJoin,    // before the window, after the books were built
  kWrongStamp,  // heartbeats that claim a later time, and a fixing stamped with its calculation
  kHalt,        // of one instrument, for part of the window
  kSilentFlip,  // of one bit on one line, which only the other line's copy shows
  kBitFlip,     // of one bit on one line. With this fault all frames have UDP checksums.
};
constexpr auto NamesOf(Fault /*unused*/) {
  return NameList("loss", "hole", "duplicate", "reorder", "delay", "dead-line", "damage", "wild",
                  "reset", "late-join", "wrong-stamp", "halt", "silent-flip", "bit-flip");
}

using Faults = std::set<Fault>;

// `--faults all` means those up to this one, which damage the delivery and not the content.
inline constexpr Fault kLastUsualFault = Fault::kLateJoin;

}  // namespace fxfix::sim
