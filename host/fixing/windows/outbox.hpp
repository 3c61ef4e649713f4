// Where the packet path leaves its results, for the control path to collect.
#pragma once

#include <algorithm>
#include <variant>

#include "host/base/values/bounded_vector.hpp"
#include "host/fixing/windows/evidence.hpp"

namespace fxfix {

using Finding = std::variant<Evidence, Settlement, ListedExpiry>;

// A later version replaces an earlier one, so it fills only with thousands of different windows.
class Outbox {
 public:
  // When a window closes, and again whenever more is learnt about it.
  void Post(const Evidence& evidence) noexcept {
    Put(evidence, [&](const Evidence& old) { return old.plan.Key() == evidence.plan.Key(); });
  }

  void Post(const Settlement& settlement) noexcept {
    Put(settlement, [&](const Settlement& old) {
      return old.symbol == settlement.symbol && old.date == settlement.date &&
             old.is_final == settlement.is_final;
    });
  }

  // One that the calendar did not know.
  void Post(const ListedExpiry& expiry) noexcept {
    Put(expiry, [&](const ListedExpiry& old) {
      return old.code == expiry.code && old.instant == expiry.instant;
    });
  }

  [[nodiscard]] bool IsEmpty() const noexcept { return findings_.empty(); }
  [[nodiscard]] bool HasOverflowed() const noexcept { return overflowed_; }

  // Hands over each finding in turn, until `try_take` declines one. That one and the rest stay.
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
