// Where the packet path notes each slot's trades and quotes, for the control path to make trails
// of.
#pragma once

#include <span>
#include <variant>

#include "host/base/values/bounded_vector.hpp"
#include "host/fixing/windows/window_ticks.hpp"

namespace fxfix {

struct LoggedTick {
  struct Opened {
    Symbol symbol;
    Date date{};
    Window planned;
    Window counted;
  };
  // The sums were read for a result that is kept, though the window stays open.
  struct Overdue {};

  std::variant<Overdue, Opened, RecordedTrade, TimedQuote> what;
  Slot slot{};
};

class TickLog {
 public:
  // With no capacity it notes nothing, and costs one branch.
  explicit TickLog(std::size_t capacity) : is_on_(capacity != 0), marks_(capacity) {}

  [[nodiscard]] bool IsOn() const noexcept { return is_on_; }
  [[nodiscard]] bool IsEmpty() const noexcept { return marks_.empty(); }
  [[nodiscard]] bool HasOverflowed() const noexcept { return overflowed_; }

  template <typename What>
  void Note(Slot slot, const What& what) noexcept {
    if (is_on_) Keep({what, slot});
  }

  // `take` is given all the marks, and says how many it took from the front.
  template <typename Take>
  void HandOver(Take take) {
    marks_.EraseFirst(take(std::span<const LoggedTick>(marks_.begin(), marks_.end())));
  }

 private:
  [[gnu::noinline]] void Keep(const LoggedTick& mark) noexcept {
    if (marks_.Full()) {
      overflowed_ = true;
    } else {
      marks_.Append(mark);
    }
  }

  bool is_on_;
  bool overflowed_ = false;
  BoundedVector<LoggedTick> marks_;
};

}  // namespace fxfix
