// Spot rates and forward points, from which a synthetic fixing is computed.
#pragma once

#include <map>
#include <optional>
#include <utility>

#include "host/base/values/ratio.hpp"
#include "host/rules/future.hpp"

namespace fxfix {

struct SpotRate {
  CurrencyPair pair;  // as quoted, which may be the other way round from the future
  Decimal outright;   // spot + points x pip; positive
  std::optional<Date> date;
  std::optional<Symbol> symbol;
  bool is_from_store = false;  // so its date is lost, and it was judged when it was stored
  // What a row says of its contract without naming one: the month's code, or the days until
  // delivery.
  std::optional<char> month_code{};
  std::optional<int> days{};

  // The rate in the future's own direction.
  [[nodiscard]] Ratio PriceOf(const Future& future) const {
    return pair == future.pair ? Ratio{outright} : Ratio{Decimal(1, 0), outright};
  }
};

// The contract whose IMM date, the third Wednesday of its month, this is.
[[nodiscard]] std::optional<Symbol> ContractDeliveredOn(Date date, const Future& future);
// The contract that is delivered so many days after a rate's date, or after its spot date.
[[nodiscard]] std::optional<Symbol> ContractDeliveredIn(int count, Date date, const Future& future);

class SpotRates {
 public:
  // False if there is a different rate already for the same currencies, date and symbol.
  [[nodiscard]] bool TryAdd(const SpotRate& rate);
  // A rate for the symbol beats one for the date, and that beats one for neither.
  [[nodiscard]] const SpotRate* Find(const Future& future, Symbol symbol, Date date) const;

 private:
  using Scope = std::pair<std::optional<Symbol>, std::optional<Date>>;

  // Each rate is stored under both its pair and the inverse pair.
  std::map<CurrencyPair, std::map<Scope, SpotRate>> rates_;
};

}  // namespace fxfix
