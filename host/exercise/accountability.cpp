#include "host/exercise/accountability.hpp"

#include <set>

#include "host/base/values/error.hpp"

namespace fxfix {
namespace {

// An expiry with two dates is one series, whichever of them a file gives.
Series SeriesAtRisk(const Portfolio& portfolio, const Position& option, Resolver& resolver) {
  Series series = resolver.SeriesOf(portfolio, option);
  const Expiry& expiry = resolver.ExpiryOf(portfolio, option);
  if (expiry.IsOnHoliday()) {
    series.date = *expiry.other_date;
    series.instant = TimeOfExpiry(resolver.Rules(), *expiry.product, series.date);
  }
  return series;
}

std::map<Series, Decimal> BySeries(const RiskFactors& risk, Resolver& resolver) {
  std::map<Series, Decimal> factors;
  for (std::size_t i = 0; i < risk.factors.size(); ++i) {
    const Position& row = risk.series.positions[i];
    const Decimal& kept =
        factors.emplace(SeriesAtRisk(risk.series, row, resolver), risk.factors[i]).first->second;
    if (kept != risk.factors[i])
      throw Error("{}: this series has another risk factor above", risk.series.PlaceOf(row));
  }
  return factors;
}

std::set<std::string> OwnersOf(const std::string& account, const AccountGroups& groups) {
  std::set<std::string> owners;
  const auto [first, last] = groups.equal_range(account);
  for (auto owner = first; owner != last; ++owner) owners.insert(owner->second);
  if (owners.empty()) owners.insert(account);
  return owners;
}

}  // namespace

AccountabilityReport MeasureExposures(Date date, const Portfolio& portfolio,
                                      const ExerciseReport& expiries, const RiskFactors& risk,
                                      const AccountGroups& groups, Resolver& resolver) {
  const auto factors = BySeries(risk, resolver);
  AccountabilityReport report;
  std::map<std::pair<std::string, const Future*>, Exposure> totals;
  const auto add = [&](const std::string& account, const Future& future, const Decimal& before,
                       const Decimal& after) {
    for (const std::string& owner : OwnersOf(account, groups)) {
      Exposure& total = totals[{owner, &future}];
      total = {
          owner, future.root, (total.before + before).Trimmed(), (total.after + after).Trimmed(),
          future.accountability_level.value_or(resolver.Rules().exercise.accountability_level)};
    }
  };
  for (const Position& position : portfolio.positions) {
    const Future& future = resolver.FutureOf(portfolio, position);
    const Decimal quantity(Int128{position.quantity} * SideOf(position.terms->type), 0);
    if (!position.IsOption()) {
      add(position.account->name, future, quantity, quantity);
      continue;
    }
    const Date expiry = resolver.ExpiryOf(portfolio, position).date;
    if (expiry < date) {
      ++report.expired;
      continue;
    }
    const auto factor = factors.find(SeriesAtRisk(portfolio, position, resolver));
    if (factor == factors.end()) {
      throw Error("{}: {} has no risk factor for this series", portfolio.PlaceOf(position),
                  risk.series.path);
    }
    const Decimal equivalents = quantity * factor->second;
    add(position.account->name, future, equivalents, expiry == date ? Decimal() : equivalents);
  }
  for (const Exercise& exercise : expiries.exercises) {
    add(exercise.position->account->name, *exercise.expiry->product->future, {},
        Decimal(exercise.outcome->futures, 0));
  }
  for (const auto& [key, exposure] : totals) report.exposures.push_back(exposure);
  return report;
}

}  // namespace fxfix
