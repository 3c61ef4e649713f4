#include "host/fixing/pricing/spot_rates.hpp"

namespace fxfix {
namespace {

bool FitsContract(const SpotRate& rate, const Future& future, Symbol symbol, Date date) {
  if (rate.days && ContractDeliveredIn(*rate.days, date, future) != symbol) return false;
  if (!rate.month_code) return true;
  const auto name = ContractName::TryParse(symbol.View());
  return name && name->month_and_year.starts_with(*rate.month_code);
}

}  // namespace

std::optional<Symbol> ContractDeliveredOn(Date date, const Future& future) {
  const std::chrono::year_month_weekday day(date);
  if (day.weekday() != std::chrono::Wednesday || day.index() != 3) return std::nullopt;
  return ContractSymbol(future, day.year() / day.month());
}

std::optional<Symbol> ContractDeliveredIn(int count, Date date, const Future& future) {
  constexpr int kMaxSpotLag = 4;  // two days and a weekend
  for (int lag = 0; lag <= kMaxSpotLag; ++lag) {
    if (const auto contract = ContractDeliveredOn(date + std::chrono::days(count + lag), future))
      return contract;
  }
  return std::nullopt;
}

bool SpotRates::TryAdd(const SpotRate& rate) {
  const Scope scope(rate.symbol, rate.date);
  rates_[rate.pair.Inverse()].emplace(scope, rate);
  const SpotRate& kept = rates_[rate.pair].emplace(scope, rate).first->second;
  return kept.pair == rate.pair && kept.outright == rate.outright &&
         kept.month_code == rate.month_code && kept.days == rate.days;
}

const SpotRate* SpotRates::Find(const Future& future, Symbol symbol, Date date) const {
  const auto of_pair = rates_.find(future.pair);
  if (of_pair == rates_.end()) return nullptr;
  for (const Scope& scope :
       {Scope(symbol, date), Scope(symbol, std::nullopt), Scope(std::nullopt, date), Scope()}) {
    const auto found = of_pair->second.find(scope);
    if (found != of_pair->second.end() && FitsContract(found->second, future, symbol, date))
      return &found->second;
  }
  return nullptr;
}

}  // namespace fxfix
