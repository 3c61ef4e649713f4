#include "host/rules/strikes.hpp"

#include <algorithm>

#include "host/base/values/error.hpp"
#include "host/base/values/ratio.hpp"

namespace fxfix {
namespace {

constexpr int kMaxSteps = 10'000;

// How many intervals from zero the nearest strike lies. A half goes up.
Int128 NearestStep(const Decimal& price, const Listing& listing) {
  const auto step = TryRound({price, listing.interval}, Decimal(1, 0));
  if (!step || std::max(step->Units(), -step->Units()) > kMaxSteps) {
    throw Error("{} is over {} strike intervals of {}; give it in conventional units",
                std::max(price, -price).ToString(), Grouped(kMaxSteps),
                listing.interval.ToString());
  }
  return step->Units();
}

}  // namespace

std::vector<Strike> ListStrikes(const Listing& listing, const Decimal& settlement,
                                const std::optional<Decimal>& low,
                                const std::optional<Decimal>& high) {
  // A price within half an interval of the n-th strike from either end adds one beyond that end. So
  // the full count stays listed beyond each strike that the day's prices came that close to.
  const Int128 nearest = NearestStep(settlement, listing);
  const Int128 lowest = low ? std::min(nearest, -NearestStep(-*low, listing)) : nearest;
  const Int128 highest = high ? std::max(nearest, NearestStep(*high, listing)) : nearest;

  std::vector<Strike> strikes;
  for (Int128 step = std::max<Int128>(1, lowest - listing.each_side);
       step <= highest + listing.each_side; ++step) {
    const Int128 distance = std::max(step - nearest, nearest - step);
    Strike strike{(Decimal(step, 0) * listing.interval).Trimmed(listing.premium_tick.Places())};
    if (distance == 0) strike.why = Strike::Why::kNearest;
    if (distance > listing.each_side) strike.why = Strike::Why::kAdded;
    strikes.push_back(strike);
  }
  return strikes;
}

}  // namespace fxfix
