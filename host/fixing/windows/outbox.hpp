// The outbox, where the packet path leaves its results for the control path to collect.
#pragma once

#include <algorithm>
#include <variant>

#include "host/base/values/bounded_vector.hpp"
#include "host/fixing/windows/evidence.hpp"

namespace fxfix {

using Finding = std::variant<Evidence, Settlement, ListedExpiry>;

// A new version replaces the old one, so only thousands of distinct windows can fill it.
class Outbox {
 public:
  // Called when a window closes, and again whenever its evidence changes.
  void Post(const Evidence& evidence) noexcept {
    Put(evidence, [&](const Evidence& old) {
      return old.plan.symbol == evidence.plan.symbol && old.plan.Key() == evidence.plan.Key();
    });
  }

  void Post(const Settlement& settlement) noexcept {
    Put(settlement, [&](const Settlement& old) {
      return old.symbol == settlement.symbol && old.date == settlement.date &&
             old.Rank() == settlement.Rank() && old.is_withdrawn == settlement.is_withdrawn;
    });
  }

  // An expiry that is new to the calendar.
  void Post(const ListedExpiry& expiry) noexcept {
    Put(expiry, [&](const ListedExpiry& old) {
      return old.code == expiry.code && old.instant == expiry.instant;
    });
  }

  [[nodiscard]] bool IsEmpty() const noexcept { return findings_.empty(); }
  [[nodiscard]] bool HasOverflowed() const noexcept { return overflowed_; }

  // Passes each finding to `try_take` until it returns false. That finding and the rest stay.
  template <typename TryTake>
  void HandOver(TryTake try_take) {
    const Finding* const declined = std::find_if_not(findings_.begin(), findings_.end(), try_take);
    findings_.EraseFirst(static_cast<std::size_t>(declined - findings_.begin()));
  }

 private:
  static constexpr std::size_t kCapacity = 32'768;

  template <typename T, typename Predicate>
  void Put(const T& item, Predicate is_same) noexcept {
    for (Finding& finding : findings_) {
      if (T* const old = std::get_if<T>(&finding); old != nullptr && is_same(*old)) {
        *old = item;
        return;
      }
    }
    if (findings_.Full()) {
      overflowed_ = true;
    } else {
      findings_.Append(item);
    }
  }

  BoundedVector<Finding> findings_{kCapacity};
  bool overflowed_ = false;
};

}  // namespace fxfix
