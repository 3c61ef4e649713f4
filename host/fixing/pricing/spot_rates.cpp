#include "host/fixing/pricing/spot_rates.hpp"

namespace fxfix {

bool SpotRates::TryAdd(const SpotRate& rate) {
  const Scope scope(rate.symbol, rate.date);
  rates_[rate.pair.Inverse()].emplace(scope, rate);
  const SpotRate& kept = rates_[rate.pair].emplace(scope, rate).first->second;
  return kept.pair == rate.pair && kept.outright == rate.outright;
}

const SpotRate* SpotRates::Find(const Future& future, Symbol symbol, Date date) const {
  const auto of_pair = rates_.find(future.pair);
  if (of_pair == rates_.end()) return nullptr;
  for (const Scope& scope :
       {Scope(symbol, date), Scope(symbol, std::nullopt), Scope(std::nullopt, date), Scope()}) {
    const auto found = of_pair->second.find(scope);
    if (found != of_pair->second.end()) return &found->second;
  }
  return nullptr;
}

}  // namespace fxfix
