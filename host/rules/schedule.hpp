// Plans a date's fixings: the rulebook's, narrowed or widened by the user's selection.
#pragma once

#include <optional>
#include <utility>
#include <vector>

#include "host/base/values/bounded_vector.hpp"
#include "host/rules/calendar.hpp"

namespace fxfix {

struct Selection {
  static constexpr std::size_t kMaxSymbols = 200;

  std::vector<Symbol> symbols;  // in place of the nearby futures
  std::optional<Date> date;
  std::optional<ClockSpan> window;
  std::vector<std::pair<Date, Symbol>> needed;  // added, because positions expire against them
};

// One instrument in one window. Keys are ordered by the window's end.
struct FixingKey {
  Window window;
  Symbol symbol;

  friend bool operator==(const FixingKey&, const FixingKey&) = default;
  friend bool operator<(const FixingKey& left, const FixingKey& right) noexcept {
    return left.window != right.window ? left.window < right.window : left.symbol < right.symbol;
  }
};

struct FixingPlan {
  Date date{};
  Symbol symbol;
  Window window;
  const FixingRule* rule = nullptr;
  const Future* future = nullptr;  // null if the rulebook does not know the product
  bool borrows_rule = false;       // it has no fixing on this date, so it uses the rule of EUR/USD
  bool asked_for = false;          // by name or by a position
  bool only_a_leg = false;         // planned only as a leg of a cross

  [[nodiscard]] FixingKey Key() const noexcept { return {window, symbol}; }
};

class Schedule {
 public:
  Schedule(Calendar& calendar, Selection selection);

  [[nodiscard]] bool Wants(Symbol symbol) const noexcept;
  // Adds the expiry to the calendar. True if that may change a plan.
  bool Learn(const ListedExpiry& listed) noexcept { return calendar_.Learn(listed); }
  // Adds to the selection's `needed`. True if it was not there yet. Does not allocate.
  bool Need(Date date, Symbol symbol) noexcept;
  // Valid until the next call. Does not allocate.
  [[nodiscard]] const BoundedVector<FixingPlan>& Plan(Date date) noexcept;

  // The window as the engine counts it: the assumption about edges can shift it by a nanosecond.
  [[nodiscard]] Window AsCounted(Window window) const noexcept;

  [[nodiscard]] const Rulebook& Rules() const noexcept { return rules_; }

 private:
  enum class Why : std::uint8_t { kNearby, kAskedFor, kLeg };

  void AddNearby(const Future& future, Date date) noexcept;
  void AddContract(Symbol symbol, Date date, Why why) noexcept;
  void AddRule(const FixingPlan& plan) noexcept;
  [[nodiscard]] bool IsFixedWith(Symbol underlying, Symbol symbol) const noexcept;
  void AddWindow(FixingPlan plan, Window window) noexcept;

  static constexpr std::size_t kMaxPlans = 4'096;
  static constexpr std::size_t kMaxLaterNeeds = 8'192;

  Calendar& calendar_;
  const Rulebook& rules_;
  Selection selection_;
  BoundedVector<FixingPlan> plans_{kMaxPlans};
};

}  // namespace fxfix
