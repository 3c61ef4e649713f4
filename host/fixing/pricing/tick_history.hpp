// Sorts the tape's marks into a trail for each window.
#pragma once

#include <array>
#include <map>
#include <memory>
#include <tuple>

#include "host/fixing/windows/evidence.hpp"
#include "host/fixing/windows/tick_log.hpp"

namespace fxfix {

class TickHistory {
 public:
  void Add(const LoggedTick& mark);
  // Takes all that is on it.
  void Add(TickLog& tick_log);
  void Add(const FixingPlan& plan, WindowTicks ticks);
  void ForgetBefore(Date date);

  // It will never change, so another thread may read it. Empty if nothing was noted.
  [[nodiscard]] std::shared_ptr<const WindowTicks> Lend(const Evidence& evidence) const;

 private:
  using Key = std::tuple<Timestamp, Timestamp, Symbol>;

  struct Kept {
    Date date{};
    std::shared_ptr<WindowTicks> ticks;
    std::shared_ptr<const WindowTicks> when_overdue;
    mutable bool is_lent = false;  // so it is copied before it grows
  };

  std::map<Key, Kept> trails_;
  std::array<Kept*, kSlotCount> by_slot_{};
};

}  // namespace fxfix
