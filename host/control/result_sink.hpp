// The interface for receiving results, and the one place that decides whether a result changed.
#pragma once

#include <functional>
#include <string_view>
#include <vector>

#include "host/base/values/interface.hpp"
#include "host/control/results.hpp"
#include "host/fixing/pricing/fixing_record.hpp"

namespace fxfix {

// The current results and the last published ones. Valid during one call of a sink. Nothing is
// compared or copied until a sink asks, so no sink pays for what another needs.
struct ResultUpdate {
  // Each of these takes an item of `now`. A new item counts as changed.
  [[nodiscard]] bool HasNewStatusOrPrice(const Fixing& fixing) const noexcept;
  // In those, or in any detail, such as a count, a reason or CME's own price.
  [[nodiscard]] bool HasChanged(const Fixing& fixing) const;
  // An undecided position changes with its likely outcome, and not with every move of the price.
  [[nodiscard]] bool HasChanged(const Exercise& exercise) const noexcept;
  [[nodiscard]] bool HasChanged(const Hedge& hedge) const noexcept;
  // True if the positions, the calendar or a settlement changed. Decisions may then differ even if
  // no fixing does.
  [[nodiscard]] bool HasBookChanged() const noexcept;

  const Results& now;
  const Results& before;
  std::string_view source;
  // The fixings with their evidence, except any that another control path priced.
  std::function<std::vector<FixingRecord>()> records;
};

class ResultSink : public Interface {
 public:
  // Sinks are called in turn, so in a live run none may wait for a reader or a disk.
  virtual void OnResults(const ResultUpdate& update) = 0;
};

}  // namespace fxfix
