// Measures futures-equivalents against the accountability level, before and after a day's expiries.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "host/exercise/exercise.hpp"

namespace fxfix {

struct RiskFactors {
  Portfolio series;              // without accounts or quantities
  std::vector<Decimal> factors;  // one for each series, from 0 to 1
};

// Maps an account to each person that owns or controls it. An unlisted account is its own group.
using AccountGroups = std::multimap<std::string, std::string>;

// Net over all months of one future and its options. Long the future is positive.
struct Exposure {
  std::string group;
  std::string future;
  Decimal before;
  Decimal after;
  std::int64_t level = 0;

  [[nodiscard]] bool IsOver(const Decimal& net) const noexcept {
    return std::max(net, -net) > Decimal(level, 0);
  }
};

struct AccountabilityReport {
  std::vector<Exposure> exposures;
  std::int64_t expired = 0;  // positions that had expired before the date
};

// `expiries` holds the portfolio's options of that date, all decided. Throws Error if a risk factor
// is missing.
[[nodiscard]] AccountabilityReport MeasureExposures(Date date, const Portfolio& portfolio,
                                                    const ExerciseReport& expiries,
                                                    const RiskFactors& risk,
                                                    const AccountGroups& groups,
                                                    Resolver& resolver);

}  // namespace fxfix
