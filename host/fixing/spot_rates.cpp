#include "host/fixing/spot_rates.hpp"

#include <algorithm>

namespace fxfix {

SpotRates::Key SpotRates::KeyOf(const CurrencyPair& pair, std::optional<Symbol> symbol,
                                std::optional<Date> date) {
  return {std::min(pair, pair.Inverse()), symbol, date};
}

bool SpotRates::TryAdd(const SpotRate& rate) {
  const SpotRate& kept =
      rates_.emplace(KeyOf(rate.pair, rate.symbol, rate.date), rate).first->second;
  return kept.pair == rate.pair && kept.outright == rate.outright;
}

const SpotRate* SpotRates::Find(const Future& future, Symbol symbol, Date date) const {
  for (const auto& for_symbol : {std::optional(symbol), std::optional<Symbol>()}) {
    for (const auto& for_date : {std::optional(date), std::optional<Date>()}) {
      const auto found = rates_.find(KeyOf(future.pair, for_symbol, for_date));
      if (found != rates_.end()) return &found->second;
    }
  }
  return nullptr;
}

}  // namespace fxfix
