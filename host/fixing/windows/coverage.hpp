// The stretch of time that one lane has delivered, and the holes in it.
#pragma once

#include <optional>

#include "host/base/values/bounded_vector.hpp"
#include "host/fixing/windows/evidence.hpp"
#include "host/market/events/market_listener.hpp"

namespace fxfix {

struct Coverage {
  Timestamp proven;  // nothing earlier is to come
  Timestamp alarm;   // the next time at which a window begins, ends or is planned
  std::optional<Timestamp> complete_from;
  InlineVector<Hole, 32> holes;  // for instruments that turn up later

  void Add(const Hole& hole) noexcept {
    if (holes.Full()) {
      // One long hole for the two oldest errs on the safe side.
      holes[1].span.from = holes[0].span.from;
      holes[1].packets += holes[0].packets;
      holes.Erase(0);
    }
    holes.Append(hole);
  }

  void CheckEdges(Window window, Flaws& flaws) const noexcept {
    flaws.channel_absent = !complete_from;
    if (!complete_from) return;
    if (*complete_from > window.start) flaws.complete_from = complete_from;
    if (proven < window.end) flaws.proven_until = proven;
  }
};

}  // namespace fxfix
