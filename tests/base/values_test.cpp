#include <rapidcheck.h>

#include <boost/multiprecision/cpp_int.hpp>

#include "host/base/values/random.hpp"
#include "host/base/values/ratio.hpp"
#include "host/base/values/suggestion.hpp"
#include "host/base/values/text.hpp"
#include "host/base/values/time_zone.hpp"
#include "tests/support/checks.hpp"

namespace fxfix::test {
namespace {

TEST(Decimal, ParsesWhatPeopleAndFixWrite) {
  EXPECT_EQ(Number("1.0850").ToString(), "1.0850");
  EXPECT_EQ(Number("-.5").ToString(), "-0.5");
  EXPECT_EQ(Number("1.0E-4").ToString(), "0.00010");
  EXPECT_EQ(Number("12e2").ToString(), "1200");
  for (const char* text :
       {"", ".", "-", "1.2.3", "1,5", " 1", "1e", "1e999", "0x10", "1000000000000000000"}) {
    EXPECT_FALSE(Decimal::TryParse(text)) << text;
  }
}

TEST(Decimal, PrintsEveryPlaceAtAnySize) {
  EXPECT_EQ(Decimal(0, 0).ToString(), "0");
  EXPECT_EQ(Decimal(0, 2).ToString(), "0.00");
  EXPECT_EQ(Decimal(-7, 3).ToString(), "-0.007");
  EXPECT_EQ(Decimal(-123, 3).ToString(), "-0.123");
  EXPECT_EQ(Decimal(-(Int128{1} << 126U), 4).ToString(),
            "-8507059173023461586584365185794205.2864");
}

TEST(Decimal, ComparesByValueWhateverThePlaces) {
  EXPECT_EQ(Number("1.085"), Number("1.08500"));
  EXPECT_LT(Number("1.08499999"), Number("1.085"));
  EXPECT_GT(Decimal(Int128{1} << 120U, 0), Decimal(1, 30));
  EXPECT_EQ((Number("150.25") + Number("-45.5") * Number("0.01")).Trimmed().ToString(), "149.795");
}

TEST(Ratio, RoundsHalvesUpAndOnlyHalves) {
  const auto rounded = [](std::string_view number) {
    return Text(TryRound({Number(number)}, Number("0.0001")));
  };
  EXPECT_EQ(rounded("1.30505"), "1.3051");
  EXPECT_EQ(rounded("1.30504"), "1.3050");
  EXPECT_EQ(rounded("1.30504999999999999"), "1.3050");
  EXPECT_EQ(rounded("-1.30505"), "-1.3050");
  EXPECT_EQ(rounded("-1.305051"), "-1.3051");
}

TEST(Ratio, RoundsToIncrementsThatAreNoPowerOfTen) {
  EXPECT_EQ(Text(TryRound({Number("0.0545125")}, Number("0.000025"))), "0.054525");
  EXPECT_EQ(Text(TryRound({Number("1"), Number("149.795")}, Number("0.000001"))), "0.006676");
}

// Rounding takes 128 bits or more, as the numbers need, so these are of every length.
TEST(Ratio, GivesTheNearestMultipleAtAnySize) {
  using Big = boost::multiprecision::number<boost::multiprecision::cpp_int_backend<>,
                                            boost::multiprecision::et_off>;
  EXPECT_TRUE(rc::check([](std::uint64_t seed) {
    Random random(seed);
    const auto any = [&](int most_bits) {
      Int128 units = 1;
      for (int bits = random.Between(1, most_bits); bits > 1; --bits)
        units = 2 * units + random.Between(0, 1);
      return Decimal(units, random.Between(0, 3));
    };
    for (int round = 0; round < 100; ++round) {
      const Ratio ratio{random.OneIn(8) ? -any(90) : any(90), any(100), any(12)};
      const Decimal increment = any(30);
      const Decimal rounded = TryRound(ratio, increment).value();
      const auto in_thousandths = [](const Decimal& number) {
        return Big{number.Units()} * kPowersOfTen.at(static_cast<std::size_t>(3 - number.Places()));
      };
      const Big under = in_thousandths(ratio.denominator);
      const Big excess = in_thousandths(rounded) * under -
                         in_thousandths(ratio.numerator) * in_thousandths(ratio.scale);
      const Big step = in_thousandths(increment) * under;
      RC_ASSERT(rounded.Places() == increment.Places());
      RC_ASSERT(static_cast<bool>(rounded.Units() % increment.Units() == 0));
      RC_ASSERT(static_cast<bool>(-step < 2 * excess && 2 * excess <= step));
    }
  }));
}

TEST(Ratio, RefusesAResultThatDoesNotFit) {
  EXPECT_FALSE(TryRound({Decimal(Int128{1} << 126U, 0)}, Decimal(1, 12)));
}

TEST(TimeZone, FollowsChicagoThroughDaylightSaving) {
  const TimeZone chicago = TimeZone::Chicago();
  const auto nine = [&](std::string_view date) {
    return FormatUtc(chicago.At(Day(date), std::chrono::hours{9}));
  };
  EXPECT_EQ(nine("2026-03-06"), "2026-03-06T15:00:00Z");
  EXPECT_EQ(nine("2026-03-09"), "2026-03-09T14:00:00Z");
  EXPECT_EQ(nine("2026-10-30"), "2026-10-30T14:00:00Z");
  EXPECT_EQ(nine("2026-11-02"), "2026-11-02T15:00:00Z");
  EXPECT_EQ(nine("2050-07-01"), "2050-07-01T14:00:00Z");
  EXPECT_ERROR(TimeZone("Mars/Olympus"), "Mars/Olympus");
}

TEST(Time, RefusesDatesAndSpansThatDoNotExist) {
  EXPECT_FALSE(TryParseDate("2026-02-29"));
  EXPECT_TRUE(TryParseDate("2028-02-29"));
  EXPECT_FALSE(TryParseDate("2026-3-6"));
  EXPECT_FALSE(TryParseClockSpan("09:00:00-09:00:00"));
  EXPECT_FALSE(TryParseClockSpan("08:60:00-09:00:00"));
  EXPECT_EQ(FormatClockSpan(TryParseClockSpan("23:59-24:00").value()), "23:59:00-24:00:00");
}

TEST(Text, MakesEscapesAndBrokenBytesHarmless) {
  EXPECT_EQ(Printable("a\x1b[2J\xff\u00e9"), "a\\x1b[2J\\xff\u00e9");
  EXPECT_EQ(Grouped(-1'234'567), "-1,234,567");
}

TEST(Text, SuggestsOnlyWhatIsNear) {
  const auto keys = NameList("min_trades", "windows");
  EXPECT_EQ(TrySuggest("min_trade", keys), "min_trades");
  EXPECT_EQ(TrySuggest("colour", keys), std::nullopt);
}

}  // namespace
}  // namespace fxfix::test
