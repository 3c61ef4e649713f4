#include "host/fixing/pricing/valuation.hpp"

#include "host/base/values/random.hpp"
#include "host/fixing/pricing/readings.hpp"
#include "tests/support/checks.hpp"

namespace fxfix::test {
namespace {

// Near the threshold of trades, with each mean a different price or missing.
SlotSums SumsNearTheThreshold(Random& random) {
  const auto any_price = [&] { return Int128{random.Between(108'000, 109'000)} * 100'000'000; };
  SlotSums sums;
  sums.trades = random.Between(0, 4);
  sums.fills = sums.trades * random.Between(0, 3);
  sums.volume = sums.trades * random.Between(1, 3);
  sums.notional = sums.volume * any_price();
  sums.quoted_ns = random.Between(0, 2);
  sums.twice_mid_by_time = sums.quoted_ns * (any_price() + any_price());
  sums.quotes = random.Between(0, 2);
  sums.twice_mid_by_quote = sums.quotes * (any_price() + any_price());
  sums.seconds = random.Between(0, 2);
  sums.twice_mid_by_second = sums.seconds * (any_price() + any_price());
  return sums;
}

// The pricer skips a reading if MayChange is false, so a wrong false would hide a doubt.
TEST(Valuation, IsUnchangedWheneverMayChangeIsFalse) {
  const Future* const euro = BuiltIn().FindFuture("6E");
  const SpotRate spot{euro->pair, Number("1.0777")};
  FixingRule rule = BuiltIn().fixings.front();
  rule.min_trades = 3;
  rule.tiers = {Method::kVwap, Method::kMidpoint, Method::kSynthetic};
  Evidence evidence{
      .plan = {.rule = &rule, .future = euro},
      .instrument = Instrument{.display_factor = Number("0.0001"), .tick = Number("0.00005")}};
  Assumptions assumptions;
  Random random(1);
  int skipped = 0;
  int changed = 0;
  for (int round = 0; round < 2'000; ++round) {
    std::swap(rule.tiers.front(), rule.tiers.at(random.Between<std::size_t>(0, 2)));
    assumptions.synthetic_despite_trades = random.OneIn(2);
    evidence.sums = SumsNearTheThreshold(random);
    const Reading& base =
        AllReadings().at(random.Between<std::size_t>(0, AllReadings().size() - 1));
    const Valuation valuation = Value(evidence, &spot, assumptions, base);
    for (const Neighbour& neighbour : NeighboursOf(base)) {
      const Valuation other = Value(evidence, &spot, assumptions, neighbour.reading);
      const bool differs = other.tier != valuation.tier || other.price != valuation.price;
      const bool may_change = MayChange(valuation, evidence, base, neighbour.reading);
      ASSERT_TRUE(may_change || !differs) << neighbour.departure << " in round " << round;
      skipped += may_change ? 0 : 1;
      changed += differs ? 1 : 0;
    }
  }
  EXPECT_GT(skipped, 1'000);
  EXPECT_GT(changed, 1'000);
}

}  // namespace
}  // namespace fxfix::test
