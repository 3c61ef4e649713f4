// Finds the one option series, or the one future, that fits all that a row states.
#pragma once

#include <map>
#include <vector>

#include "host/exercise/instruments/description.hpp"
#include "host/rules/calendar.hpp"

namespace fxfix {

// Remembers each day's expiries, because a symbol without a day is sought in six weeks of them.
class ExpiriesByDay {
 public:
  explicit ExpiriesByDay(const Calendar& calendar) : calendar_(calendar) {}

  [[nodiscard]] const std::vector<Expiry>& On(Date day);
  [[nodiscard]] const Rulebook& Rules() const noexcept { return calendar_.Rules(); }

 private:
  const Calendar& calendar_;
  std::map<Date, std::vector<Expiry>> known_;
};

// These set the product, and an option's expiry and underlying. They throw Error, with
// no place, if nothing fits or more than one thing does.
void FindOptionSeries(const Description& description, ExpiriesByDay& expiries,
                      PositionTerms& option);
void FindFutureContract(const Description& description, const Rulebook& rules,
                        PositionTerms& future);

// Whether the day is the last of one of the future's contracts.
[[nodiscard]] bool IsLastDay(const Rulebook& rules, const Future& future, Date day);
// Whether it is a contract's last day, or its day of delivery.
[[nodiscard]] bool NamesContract(const Rulebook& rules, const Future& future, Date day);

}  // namespace fxfix
