// Gets the capture and control threads ready for a window's end: it sends control the evidence that
// the window is expected to have, and keeps both threads awake.
//
// It goes by the feed's last time and the steady clock, because the system's clock may be further
// off than the threads stay awake.
#pragma once

#include "host/app/live/settings.hpp"
#include "host/fixing/windows/tracker.hpp"

namespace fxfix {

struct Queues;

class Forecaster {
 public:
  static constexpr Duration kAwakeBefore = std::chrono::milliseconds{20};

  Forecaster(const EngineChoice& engine, Tracker& tracker, Queues& queues);

  // True if it sent forecasts.
  bool Step(Timestamp steady) noexcept;
  // Zero from kAwakeBefore a window's end until it closes, or for a second after its end.
  [[nodiscard]] Duration LongestSleep(Timestamp steady) const noexcept;

 private:
  bool Look(Timestamp steady) noexcept;

  Tracker& tracker_;
  Queues& queues_;
  bool has_quick_engine_;
  Timestamp latest_;                 // of the feed
  Duration offset_{};                // the feed's time minus the steady clock's
  Window looked_;                    // the feed's times that need no new look at the windows
  Timestamp awake_from_ = kMaxTime;  // by the feed's time
  Timestamp next_forecast_;          // on the steady clock, for a slow engine
};

}  // namespace fxfix
