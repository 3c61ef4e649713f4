// Where the packet path leaves its results, for the control path to collect.
#pragma once

#include <algorithm>

#include "host/core/bounded_vector.hpp"
#include "host/fixing/board.hpp"

namespace fxfix {

// A later version replaces an earlier one, so it fills only with thousands of different windows.
class Outbox final : public EvidenceSink {
 public:
  void Post(const Evidence& evidence) noexcept override {
    Put(evidence_, evidence, [&](const Evidence& old) {
      return old.plan.symbol == evidence.plan.symbol && old.plan.window == evidence.plan.window;
    });
  }

  void Post(const Settlement& settlement) noexcept override {
    Put(settlements_, settlement, [&](const Settlement& old) {
      return old.symbol == settlement.symbol && old.date == settlement.date &&
             old.is_final == settlement.is_final;
    });
  }

  [[nodiscard]] bool IsEmpty() const noexcept { return evidence_.empty() && settlements_.empty(); }
  [[nodiscard]] bool HasOverflowed() const noexcept { return overflowed_; }

  void MoveTo(Board& board) {
    for (const Evidence& evidence : evidence_) board.Pin(evidence);
    for (const Settlement& settlement : settlements_) board.Pin(settlement);
    evidence_.Clear();
    settlements_.Clear();
  }

 private:
  static constexpr std::size_t kCapacity = 16'384;

  template <typename T, typename Predicate>
  void Put(BoundedVector<T>& items, const T& item, Predicate is_same) noexcept {
    T* const old = std::find_if(items.begin(), items.end(), is_same);
    if (old != items.end()) {
      *old = item;
    } else if (items.Full()) {
      overflowed_ = true;
    } else {
      items.Append(item);
    }
  }

  BoundedVector<Evidence> evidence_{kCapacity};
  BoundedVector<Settlement> settlements_{kCapacity};
  bool overflowed_ = false;
};

}  // namespace fxfix
