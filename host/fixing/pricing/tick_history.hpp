// Groups the entries of the tick log by window.
#pragma once

#include <array>
#include <map>
#include <memory>

#include "host/fixing/windows/evidence.hpp"
#include "host/fixing/windows/tick_log.hpp"

namespace fxfix {

class TickHistory {
 public:
  void Add(const LoggedTick& entry);
  // Drains the log.
  void Add(TickLog& tick_log);

  // These ticks stand for the window in place of the logged ones. Null undoes that.
  void Replace(const FixingPlan& plan, std::shared_ptr<const WindowTicks> ticks);

  void ForgetBefore(Date date);

  // An immutable snapshot, so another thread may read it. Empty if nothing was logged.
  [[nodiscard]] std::shared_ptr<const WindowTicks> SnapshotFor(const Evidence& evidence) const;
  // What the tracker logged, whatever has replaced it, or null. Valid until the next change.
  [[nodiscard]] const WindowTicks* FindLogged(const Evidence& evidence) const;

 private:
  struct Entry {
    Date date{};
    std::shared_ptr<WindowTicks> ticks;
    std::shared_ptr<const WindowTicks> when_overdue;
    mutable bool is_shared = false;  // if so, it is copied before the next write
  };

  std::map<FixingKey, Entry> by_key_;
  std::map<FixingKey, std::pair<Date, std::shared_ptr<const WindowTicks>>> replaced_;
  std::array<Entry*, kSlotCount> by_slot_{};
};

}  // namespace fxfix
