// A value that the rules have changed over time.
#pragma once

#include <utility>
#include <vector>

#include "host/base/values/time.hpp"

namespace fxfix {

template <typename T>
struct Dated {
  std::vector<std::pair<Date, T>> changes;  // in order; the first also holds before its date

  [[nodiscard]] const T& On(Date date) const noexcept {
    std::size_t index = changes.size() - 1;
    while (index > 0 && changes[index].first > date) --index;
    return changes[index].second;
  }
};

// Both ends are included.
struct DateRange {
  Date from{};
  Date until = Date::max();

  [[nodiscard]] constexpr bool Contains(Date date) const noexcept {
    return from <= date && date <= until;
  }
};

}  // namespace fxfix
