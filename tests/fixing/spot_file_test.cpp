#include "host/fixing/pricing/spot_file.hpp"

#include "tests/support/checks.hpp"
#include "tests/support/scratch.hpp"

namespace fxfix::test {
namespace {

std::string Outright(const std::string& rows, std::string_view symbol,
                     std::string_view date = "2026-03-06") {
  const auto rates = ReadSpotRates(
      Scratch().Write("spot.csv", "pair,spot,forward_points,date,symbol,pip\n" + rows), {},
      BuiltIn());
  const Future& future = *BuiltIn().FindFutureOf(Symbol(symbol));
  const SpotRate* const rate = rates.Find(future, Symbol(symbol), Day(date));
  return rate != nullptr ? Text(TryRound(rate->PriceOf(future), Decimal(1, 8))) : "none";
}

TEST(SpotRates, AddPointsAtThePairsPipAndInvertWhereNeeded) {
  EXPECT_EQ(Outright("USD/JPY,150.25,-45.5", "6JH6"), "0.00667579");
  EXPECT_EQ(Outright("usdczk,24.9,100", "CZKH6"), "0.04000000");
  EXPECT_EQ(Outright("USD/HUF,399,100", "HUFH6"), "0.00250000");
  EXPECT_EQ(Outright("EUR/USD,1.0845,4.8", "6EH6"), "1.08498000");
  EXPECT_EQ(Outright("JPY/USD,0.00665,25,,,0.000001", "6JH6"), "0.00667500");
  EXPECT_EQ(Outright("USD/SEK,10,1", "6EH6"), "none");
}

TEST(SpotRates, PreferTheMostSpecificRow) {
  const std::string rows =
      "EUR/USD,1,0\nEUR/USD,2,0,2026-03-09\nEUR/USD,3,0,,6EM6\nGBP/USD,4,0,2026-03-09";
  EXPECT_EQ(Outright(rows, "6EH6"), "1.00000000");
  EXPECT_EQ(Outright(rows, "6EH6", "2026-03-09"), "2.00000000");
  EXPECT_EQ(Outright(rows, "6EM6", "2026-03-09"), "3.00000000");
  EXPECT_EQ(Outright(rows, "6BH6"), "none");
}

TEST(SpotRates, RefuseWhatCouldGiveAWrongPrice) {
  EXPECT_ERROR(Outright("EUR/USD,1,0\nUSD/EUR,1.1,0", "6EH6"),
               "spot.csv:3: pair \"USD/EUR\" has another rate above");
  EXPECT_ERROR(Outright("JPY/USD,0.00665,25", "6JH6"), "has no usual pip");
  EXPECT_ERROR(Outright("EUR/USD,1,-10000", "6EH6"), "zero or below");
  EXPECT_ERROR(Outright("EUR/USD,1,0,,6BH6", "6EH6"), "is no futures contract on EUR/USD");
  EXPECT_ERROR(Outright("USD/JPY,0.006655,0", "6JH6"), "is it the wrong way round?");
  EXPECT_ERROR(Outright("euro,1,0", "6EH6"), "is not two currencies");
}

}  // namespace
}  // namespace fxfix::test
