// The interface for receiving results, and the one place that decides whether a result changed.
#pragma once

#include <atomic>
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
  // True once better results are waiting. A sink may then stop, and what it has left out counts as
  // changed in the next update.
  [[nodiscard]] bool IsObsolete() const noexcept {
    return is_obsolete != nullptr && is_obsolete->load(std::memory_order_relaxed);
  }

  const Results& now;
  const Results& before;
  std::string_view source;
  // The fixings with their evidence, except any that another control path priced.
  std::function<std::vector<FixingRecord>()> records;
  const std::atomic<bool>* is_obsolete = nullptr;  // null if these results must be taken in full
};

class ResultSink : public Interface {
 public:
  // Sinks are called in turn, so in a live run none may wait for a reader or a disk.
  virtual void OnResults(const ResultUpdate& update) = 0;
  // Called first, for a sink that cannot wait for the decisions: `update.now.decided` is null.
  virtual void OnFixings(const ResultUpdate& /*update*/) {}
  // The results that a window is expected to end with. A sink may get ready, but must show nothing.
  virtual void OnRehearsal(const ResultUpdate& /*update*/) {}
};

}  // namespace fxfix
