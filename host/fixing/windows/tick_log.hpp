// The log of each slot's trades and quotes, which the packet path writes for the control path.
#pragma once

#include <bitset>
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
  // The sums were read for a result that will be stored, though the window stays open.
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
  // Since the slot was opened.
  [[nodiscard]] bool HasKeptAll(Slot slot) const noexcept { return is_whole_[IndexOf(slot)]; }

  template <typename What>
  void Log(Slot slot, const What& what) noexcept {
    if (is_on_) Append({what, slot});
  }

  // `take` receives all the entries, and returns how many it took from the front.
  template <typename Take>
  void HandOver(Take take) {
    entries_.EraseFirst(take(std::span<const LoggedTick>(entries_.begin(), entries_.end())));
  }

 private:
  [[gnu::noinline]] void Append(const LoggedTick& entry) noexcept {
    if (entries_.Full()) {
      overflowed_ = true;
      is_whole_[IndexOf(entry.slot)] = false;
    } else {
      entries_.Append(entry);
      if (std::holds_alternative<LoggedTick::Opened>(entry.what))
        is_whole_[IndexOf(entry.slot)] = true;
    }
  }

  bool is_on_;
  bool overflowed_ = false;
  BoundedVector<LoggedTick> entries_;
  std::bitset<kSlotCount> is_whole_;
};

}  // namespace fxfix
