#include "host/exercise/accountability.hpp"

#include <set>

#include "host/base/values/error.hpp"

namespace fxfix {
namespace {

std::map<Series, Decimal> BySeries(const RiskFactors& risk, Resolver& resolver) {
  std::map<Series, Decimal> factors;
  for (std::size_t i = 0; i < risk.factors.size(); ++i) {
    const Position& row = risk.series.positions[i];
    const Decimal& kept =
        factors.emplace(resolver.SeriesOf(risk.series, row), risk.factors[i]).first->second;
    if (kept != risk.factors[i])
      throw Error("{}: this series has another risk factor above", risk.series.PlaceOf(row));
  }
  return factors;
}

class Totals {
 public:
  Totals(const AccountGroups& groups, const Rulebook& rules) : groups_(groups), rules_(rules) {}

  void Add(const std::string& account, const Future& future, const Decimal& before,
           const Decimal& after) {
    std::set<std::string> owners;
    const auto [first, last] = groups_.equal_range(account);
    for (auto owner = first; owner != last; ++owner) owners.insert(owner->second);
    if (owners.empty()) owners.insert(account);
    for (const std::string& owner : owners) {
      Exposure& total = totals_[{owner, &future}];
      total = {owner, future.root, (total.before + before).Trimmed(),
               (total.after + after).Trimmed(),
               future.accountability_level.value_or(rules_.exercise.accountability_level)};
    }
  }

  [[nodiscard]] std::vector<Exposure> All() const {
    std::vector<Exposure> all;
    for (const auto& [key, exposure] : totals_) all.push_back(exposure);
    return all;
  }

 private:
  const AccountGroups& groups_;
  const Rulebook& rules_;
  std::map<std::pair<std::string, const Future*>, Exposure> totals_;
};

}  // namespace

AccountabilityReport MeasureExposures(Date date, const Portfolio& portfolio,
                                      const ExerciseReport& expiries, const RiskFactors& risk,
                                      const AccountGroups& groups, Resolver& resolver) {
  const auto factors = BySeries(risk, resolver);
  AccountabilityReport report;
  Totals totals(groups, resolver.Rules());
  for (const Position& position : portfolio.positions) {
    const Future& future = resolver.FutureOf(portfolio, position);
    const Decimal quantity(Int128{position.quantity} * SideOf(position.type), 0);
    if (!position.IsOption()) {
      totals.Add(position.account, future, quantity, quantity);
      continue;
    }
    const Series series = resolver.SeriesOf(portfolio, position);
    if (series.date < date) {
      ++report.expired;
      continue;
    }
    const auto factor = factors.find(series);
    if (factor == factors.end()) {
      throw Error("{}: {} has no risk factor for this series", portfolio.PlaceOf(position),
                  risk.series.path);
    }
    const Decimal equivalents = quantity * factor->second;
    totals.Add(position.account, future, equivalents,
               series.date == date ? Decimal() : equivalents);
  }
  for (const Exercise& exercise : expiries.exercises) {
    totals.Add(exercise.position->account, *exercise.expiry->product->future, {},
               Decimal(exercise.outcome->futures, 0));
  }
  report.exposures = totals.All();
  return report;
}

}  // namespace fxfix
