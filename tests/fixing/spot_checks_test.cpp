#include "host/fixing/pricing/spot_file.hpp"
#include "tests/support/script.hpp"

namespace fxfix::test {
namespace {

SpotRates RatesIn(const std::string& text) {
  return ReadSpotRates(Scratch().Write("spot.csv", text), {}, BuiltIn());
}

// The outright rate for 6EH6 on 2026-03-06, or the error.
std::string EuroOutright(const std::string& columns, const std::string& rows) {
  try {
    const SpotRates rates = RatesIn("pair,spot," + columns + "\nEUR/USD,1.0847," + rows);
    const SpotRate* const rate =
        rates.Find(*BuiltIn().FindFutureOf(Symbol("6EH6")), Symbol("6EH6"), Day("2026-03-06"));
    return rate != nullptr ? rate->outright.ToString() : "none";
  } catch (const Error& error) {
    return error.what();
  }
}

std::string SyntheticFrom(std::string_view symbol, const std::string& row,
                          std::string_view traded) {
  Script script;
  script.Open({symbol});
  if (!traded.empty()) script.Trade(symbol, "08:58:30", traded);
  const PlayResult played = script.Pass().Play({.spot = RatesIn("pair,spot,points\n" + row)});
  return played.Brief(symbol) + " " + Join(CodesOf(played[symbol].reasons), " ");
}

TEST(SpotTenors, MustBeTheImmDate) {
  EXPECT_HAS(EuroOutright("points,Tenor", "45,3M"),
             "spot.csv:2: Tenor \"3M\" is not the contract's IMM date");
  EXPECT_HAS(EuroOutright("points,x", "45,3 months"), "x \"3 months\" is not");
  EXPECT_HAS(EuroOutright("points,value date", "45,2026-06-10"),
             "value date \"2026-06-10\" is not");
  EXPECT_HAS(EuroOutright("Points (3M)", "45"), "the heading \"Points (3M)\"");
  EXPECT_HAS(EuroOutright("points_3M", "45"), "no column called forward_points");
  EXPECT_EQ(EuroOutright("points,tenor", "3,OneWeek\nEUR/USD,1.0847,5,IMM1"), "1.0852");
  EXPECT_EQ(EuroOutright("points,maturity", "5,2026-03-18"), "1.0852");
  EXPECT_EQ(EuroOutright("points,maturity", "45,2026-06-17"), "none");
  EXPECT_EQ(EuroOutright("points,month", "45,Jun26\nEUR/USD,1.0847,5,Mar26"), "1.0852");
  EXPECT_EQ(EuroOutright("Points (pips),source,comment", "5,bank,not 3M"), "1.0852");
}

TEST(SpotPoints, MustBeInPips) {
  EXPECT_HAS(EuroOutright("points", "0.0005"), "looks like a difference in price");
  EXPECT_EQ(EuroOutright("points,pip", "0.0005,1"), "1.0852");
  EXPECT_HAS(EuroOutright("points", "1.0852"), "looks like an outright");
  EXPECT_HAS(EuroOutright("points,pip", "5,0.01"), "too far");
  EXPECT_HAS(EuroOutright("points,scale", "50,100000"),
             "scale \"100000\" may not mean points of 0.0001");
  EXPECT_EQ(EuroOutright("points,scale,unit,outright", "5,10000,pips,1.0852"), "1.0852");
  EXPECT_HAS(EuroOutright("points,outright", "50,1.0852"), "is not spot plus the points");
}

TEST(SpotDates, AreFoundUnderAnyName) {
  EXPECT_EQ(EuroOutright("points,as of", "5,2026-03-05"), "none");
  EXPECT_EQ(EuroOutright("points,x", "4,2026-03-05\nEUR/USD,1.0847,5,2026-03-06T14:59:00Z"),
            "1.0852");
}

TEST(SyntheticPrices, AreHeldAgainstTheMarket) {
  EXPECT_EQ(SyntheticFrom("6EH6", "EUR/USD,1.0847,5", "1.09"), "final 3 1.0852 ");
  EXPECT_EQ(SyntheticFrom("6EH6", "EUR/USD,1.0847,5", "1.11"),
            "incomplete 3 1.0852 spot_off_market");
  EXPECT_EQ(SyntheticFrom("6EH6", "USD/EUR,1.0847,5", "1.09"),
            "incomplete 3 0.9215 spot_off_market");
  EXPECT_EQ(SyntheticFrom("6EH6", "USD/EUR,1.0847,5", "0.9215"), "final 3 0.9215 ");
  EXPECT_EQ(SyntheticFrom("6SH6", "CHF/USD,0.997,0", "1.003"),
            "incomplete 3 0.9970 spot_off_market");
}

TEST(SyntheticPrices, WithNoMarketAreHeldAgainstTheRoughPrice) {
  EXPECT_EQ(SyntheticFrom("6EH6", "USD/EUR,1.0847,5", ""), "incomplete 3 0.9215 spot_off_market");
  EXPECT_EQ(SyntheticFrom("6SH6", "CHF/USD,0.88,0", ""), "incomplete 3 0.8800 spot_off_market");
  EXPECT_EQ(SyntheticFrom("6EH6", "EUR/USD,0.96,0", ""), "final 3 0.9600 ");
  EXPECT_ERROR(RatesIn("pair,spot,points\nCAD/USD,1.36,0"), "the wrong way round");
}

}  // namespace
}  // namespace fxfix::test
