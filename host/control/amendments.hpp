// Amends a live tracker's evidence with what that tracker cannot know: the contradictions that an
// earlier run found, and the packets that were recovered after it had given them up.
#pragma once

#include <map>
#include <memory>

#include "host/fixing/pricing/tick_history.hpp"

namespace fxfix {

// A window's evidence from a second pass over its packets, with some that the first pass lacked.
struct RecoveredWindow {
  Evidence evidence;
  std::shared_ptr<const WindowTicks> ticks;
};

class Amendments {
 public:
  void Add(const FixingKey& key, Contradictions found);
  // `current` is the window's evidence so far. Returns the tracker's own, which is to be amended
  // again.
  [[nodiscard]] Evidence Add(RecoveredWindow recovered, const Evidence& current);

  // Also makes `ticks` give the trades and quotes behind the sums that it returns.
  [[nodiscard]] Evidence Amend(const Evidence& live, TickHistory& ticks);
  void ForgetRecoveredBefore(Date date);

 private:
  struct Passes {
    Evidence live;
    RecoveredWindow recovered;
    std::uint64_t known_lost = 0;  // the live tracker's lost packets that the second pass knew of
  };

  std::map<FixingKey, Contradictions> contradictions_;
  std::map<FixingKey, Passes> passes_;
  bool have_engines_differed_ = false;  // in any window, after which none may become final
};

}  // namespace fxfix
