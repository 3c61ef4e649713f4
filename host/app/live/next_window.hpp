// Finds the next window, for the countdown.
#pragma once

#include "host/rules/schedule.hpp"

namespace fxfix {

class NextWindow {
 public:
  NextWindow(Calendar& calendar, const Selection& selection) : schedule_(calendar, selection) {}

  // The first window to end after `time`, if any does within two weeks.
  [[nodiscard]] std::optional<Window> After(Timestamp time) {
    if (holds_for_.Contains(time)) return next_;
    next_.reset();
    const Date today = schedule_.Rules().chicago.DateOf(time);
    for (Date date = today; !next_ && date < today + std::chrono::days{14};
         date += std::chrono::days{1}) {
      for (const FixingPlan& plan : schedule_.Plan(date)) {
        if (plan.window.end > time && (!next_ || plan.window.end < next_->end)) next_ = plan.window;
      }
    }
    // A definition on the feed may add a window meanwhile.
    holds_for_ = {time, std::min(time + std::chrono::minutes{1}, next_ ? next_->end : kMaxTime)};
    return next_;
  }

 private:
  Schedule schedule_;
  Window holds_for_;
  std::optional<Window> next_;
};

}  // namespace fxfix
