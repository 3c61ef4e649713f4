// When options expire, and on which future. Only the lists allocate.
#pragma once

#include <optional>
#include <vector>

#include "host/base/values/bounded_vector.hpp"
#include "host/rules/listed_expiry.hpp"
#include "host/rules/rulebook.hpp"

namespace fxfix {

struct Expiry {
  const OptionProduct* product = nullptr;
  std::size_t week = 0;  // which of the product's codes
  Date date{};
  Date scheduled{};                  // before a holiday or a closure moved it
  std::optional<Timestamp> instant;  // unless the rules give no time
  Symbol underlying;
  bool from_definition = false;

  [[nodiscard]] Symbol Code() const noexcept { return product->globex[week]; }
  [[nodiscard]] Style OptionStyle() const noexcept { return product->terms.style.On(date); }
};

// The futures must have a calendar: a `last_day`.
[[nodiscard]] Date LastDay(const Rulebook& rules, const Future& future,
                           std::chrono::year_month month) noexcept;
// The first contract of the March cycle that still trades on the date.
[[nodiscard]] std::chrono::year_month NearbyMonth(const Rulebook& rules, const Future& future,
                                                  Date date) noexcept;
// The month of the March cycle that the date lies in or before.
[[nodiscard]] std::chrono::year_month QuarterOf(Date date) noexcept;

// The rulebook's calendar, overridden by the exchange's own definitions.
class Calendar {
 public:
  static constexpr std::size_t kMaxListed = 8'192;

  explicit Calendar(const Rulebook& rules) : rules_(rules) {}

  // True if the expiry is new or has changed. A definition of an unknown product is ignored.
  bool Learn(const ListedExpiry& listed) noexcept;
  [[nodiscard]] const BoundedVector<ListedExpiry>& Listed() const noexcept { return listed_; }

  // More than one only where a closure has moved one expiry onto another.
  using Expiries = InlineVector<Expiry, 8>;
  [[nodiscard]] Expiries On(const OptionProduct& product, Date date) const noexcept;
  // The same by the rulebook alone.
  [[nodiscard]] Expiries ByRule(const OptionProduct& product, Date date) const noexcept;
  // The rulebook's expiry under the same code within half a month, which the definition replaces.
  [[nodiscard]] std::optional<Expiry> TryFindReplaced(const ListedExpiry& listed) const noexcept;
  [[nodiscard]] const OptionProduct* ProductOf(const ListedExpiry& listed) const noexcept;

  // By date, and then in the rulebook's order.
  [[nodiscard]] std::vector<Expiry> Between(DateRange dates) const;

  [[nodiscard]] const Rulebook& Rules() const noexcept { return rules_; }

 private:
  [[nodiscard]] std::optional<Expiry> TrySchedule(const OptionProduct& product,
                                                  Date scheduled) const noexcept;

  const Rulebook& rules_;
  BoundedVector<ListedExpiry> listed_{kMaxListed};
};

}  // namespace fxfix
