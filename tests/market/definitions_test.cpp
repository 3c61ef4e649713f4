

#include "host/market/definitions/definitions.hpp"
#include "host/exercise/positions/position_files.hpp"
#include "host/fixing/pricing/spot_file.hpp"
#include "tests/support/checks.hpp"
#include "tests/support/compression.hpp"
#include "tests/support/scratch.hpp"

namespace fxfix::test {
namespace {

std::string Defined(const std::string& path) {
  std::string text;
  ReadDefinitions(path, {},
                  {.instrument =
                       [&](const Instrument& i) {
                         text += fmt::format("{} {} {} {} {}; ", static_cast<int>(i.id),
                                             i.symbol.View(), i.display_factor.ToString(),
                                             i.tick.ToString(),
                                             static_cast<int>(i.channel.value_or(ChannelId{})));
                       },
                   .expiry =
                       [&](const ListedExpiry& e) {
                         text += fmt::format("{} {} {}; ", e.code.View(), FormatUtc(e.instant),
                                             e.underlying.View());
                       }});
  return text;
}

std::string DefinedBy(std::string_view contents) {
  return Defined(Scratch().Write("defs", contents));
}

TEST(Definitions, ComeFromCsv) {
  const std::string header = "security_id,symbol,display_factor,tick,channel\n";
  EXPECT_EQ(DefinedBy(header +
                      "7,6eh6,1E-4,0.00005,314\n8,6BH6,0.0001,0.0001,\n7,6EH6,0.0001,0.00005,314"),
            "7 6EH6 0.0001 0.00005 314; 8 6BH6 0.0001 0.0001 0; ");
  EXPECT_ERROR(DefinedBy(header + "7,6EH6,0.0001,0.00005\n7,6BH6,0.0001,0.0001"),
               "defs:3: security_id \"7\" is defined otherwise on line 2");
  EXPECT_ERROR(DefinedBy(header + "7,6EH6,0,0.00005"),
               "defs:2: display_factor \"0\" must be above zero");
  EXPECT_ERROR(DefinedBy(header), "no instrument");
}

TEST(Definitions, ComeFromSecdefPlainOrPacked) {
  std::string secdef =
      "35=d|980=A|1180=314|55=6EH6|48=7|6937=6E|969=0.5|9787=1.0E-4|865=7|1145=20260316-14:16:00."
      "000000000|\r\n"
      "35=d|980=D|55=6EZ5|48=6|\n"
      "35=d|55=EUUH6 "
      "C1085|48=9|6937=EUU|9787=0.0001|311=6EH6|865=5|1145=20250101000000000|865=7|1145="
      "20260306150000000000000|";
  std::replace(secdef.begin(), secdef.end(), '|', '\x01');
  const std::string expected =
      "7 6EH6 0.0001 0.00005 314; 9 EUUH6 C1085 0.0001 0 0; EUU 2026-03-06T15:00:00Z 6EH6; ";
  EXPECT_EQ(DefinedBy(secdef), expected);
  EXPECT_EQ(DefinedBy(Gzipped(secdef)), expected);
  EXPECT_ERROR(DefinedBy(Gzipped(secdef).substr(0, 60)), "the packed data is cut short");
  EXPECT_ERROR(DefinedBy("35=d|48=7|55=6EH6|969=half|"), "defs:1: the tick (969) is no number");
}

TEST(RealDefinitions, ComeFromDataMinesFixText) {
  REAL_DATA(folder);
  const std::string defined = Defined(folder + "ticks/6s-datamine-fix.log");
  EXPECT_EQ(std::count(defined.begin(), defined.end(), ';'), 9);
  EXPECT_HAS(defined, "24929 6SH0 0.0001 0.0001 314; ");
}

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

TEST(Positions, TakeAShortInEveryUsualForm) {
  const auto quantity = [](const std::string& columns, const std::string& cells) {
    return ReadPositions(Scratch().Write("book.csv", "Acct,Code,Expiration,C/P,Strike," + columns +
                                                         "\na,euu,6-Mar-26,P,1.085," + cells),
                         {})
        .positions.at(0)
        .quantity;
  };
  EXPECT_EQ(quantity("Qty", "(5)"), -5);
  EXPECT_EQ(quantity("Long,Short", "2,7"), -5);
  EXPECT_EQ(quantity("Long,Short", "-,(5)"), -5);
  EXPECT_EQ(quantity("Side,Quantity", "Sell,5"), -5);
  EXPECT_ERROR(quantity("Long,Short,Net", "2,7,5"),
               "book.csv:2: quantity \"5\" is not long less short");
  EXPECT_ERROR(quantity("Qty", ""), "book.csv:2: the quantity is blank");
  EXPECT_ERROR(quantity("Size", "5"), "no column called quantity");
}

}  // namespace
}  // namespace fxfix::test
