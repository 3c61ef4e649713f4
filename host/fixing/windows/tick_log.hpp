// Where the packet path logs each slot's trades and quotes, for the control path to collect.
#pragma once

#include <span>
#include <variant>

#include "host/base/values/bounded_vector.hpp"
#include "host/fixing/windows/window_ticks.hpp"

namespace fxfix {

struct LoggedTick {
  struct Opened {
    FixingKey key;
    Date date{};
    Window counted;
  };
  // The sums were read for a result that is kept, though the window stays open.
  struct Overdue {};

  std::variant<Overdue, Opened, RecordedTrade, TimedQuote> what;
  Slot slot{};
};

class TickLog {
 public:
  // With no capacity it logs nothing, and costs one branch.
  explicit TickLog(std::size_t capacity) : is_on_(capacity != 0), entries_(capacity) {}

  [[nodiscard]] bool IsOn() const noexcept { return is_on_; }
  [[nodiscard]] bool IsEmpty() const noexcept { return entries_.empty(); }
  [[nodiscard]] bool HasOverflowed() const noexcept { return overflowed_; }

  template <typename What>
  void Log(Slot slot, const What& what) noexcept {
    if (is_on_) Keep({what, slot});
  }

  // `take` is given all the entries, and says how many it took from the front.
  template <typename Take>
  void HandOver(Take take) {
    entries_.EraseFirst(take(std::span<const LoggedTick>(entries_.begin(), entries_.end())));
  }

 private:
  [[gnu::noinline]] void Keep(const LoggedTick& entry) noexcept {
    if (entries_.Full()) {
      overflowed_ = true;
    } else {
      entries_.Append(entry);
    }
  }

  bool is_on_;
  bool overflowed_ = false;
  BoundedVector<LoggedTick> entries_;
};

}  // namespace fxfix
