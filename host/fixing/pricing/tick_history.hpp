// Sorts the entries of the tick log into the ticks of each window.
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
  void Add(const LoggedTick& entry);
  // Takes all that is in it.
  void Add(TickLog& tick_log);

  void ForgetBefore(Date date);

  // It will never change, so another thread may read it. Empty if nothing was logged.
  [[nodiscard]] std::shared_ptr<const WindowTicks> Lend(const Evidence& evidence) const;

 private:
  struct Kept {
    Date date{};
    std::shared_ptr<WindowTicks> ticks;
    std::shared_ptr<const WindowTicks> when_overdue;
    mutable bool is_lent = false;  // so it is copied before it grows
  };

  std::map<FixingKey, Kept> by_key_;
  std::array<Kept*, kSlotCount> by_slot_{};
};

}  // namespace fxfix
