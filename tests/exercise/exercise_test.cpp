#include <rapidcheck.h>

#include "tests/exercise/desk.hpp"

namespace fxfix::test {
namespace {

std::string Decisions(const ExerciseReport& report) {
  std::string text;
  for (const Exercise& exercise : report.exercises) {
    text += fmt::format("{} {}{}; ", NameOf(exercise.Decided()),
                        exercise.outcome ? std::to_string(exercise.outcome->futures) : "?",
                        exercise.in_doubt ? " in doubt" : "");
  }
  return text;
}

Fixing FixingOf(std::string_view symbol, std::string_view date, int hour, std::string_view price,
                Status status = Status::kFinal) {
  const Timestamp end = BuiltIn().chicago.At(Day(date), std::chrono::hours{hour});
  return {.date = Day(date),
          .symbol = Symbol(symbol),
          .window = {end - std::chrono::minutes{1}, end},
          .status = status,
          .price = Number(price)};
}

// The example of rule 261A03.A in SER 7934.
TEST(Exercise, FollowsTheNoticesExample) {
  Desk desk(
      "a,EUU,2026-03-06,call,1.3050,10\na,EUU,2026-03-06,put,1.3050,7\nb,EUU,2026-03-06,call,1."
      "3050,-4\nb,EUU,2026-03-06,put,1.3050,-3");
  EXPECT_EQ(Decisions(desk.Exercise("2026-03-06", {"6EH6=1.3050"})),
            "exercised 10; abandoned 0; assigned -4; abandoned 0; ");
  EXPECT_EQ(Decisions(desk.Exercise("2026-03-06", {"6EH6=1.3051"})),
            "exercised 10; abandoned 0; assigned -4; abandoned 0; ");
  EXPECT_EQ(Decisions(desk.Exercise("2026-03-06", {"6EH6=1.3049"})),
            "abandoned 0; exercised -7; abandoned 0; assigned 3; ");
}

TEST(Exercise, AbandonedBothAtTheMoneyUntil20170324) {
  Desk desk(
      "a,3EU,2017-03-17,call,1.0800,1\na,3EU,2017-03-17,put,1.0800,1\na,4EU,2017-03-24,call,1.0800,"
      "1\na,4EU,2017-03-24,put,1.0800,1");
  EXPECT_EQ(Decisions(desk.Exercise("2017-03-17", {"6EM7=1.0800"})), "abandoned 0; abandoned 0; ");
  EXPECT_EQ(Decisions(desk.Exercise("2017-03-24", {"6EM7=1.0800"})), "exercised 1; abandoned 0; ");
  EXPECT_EQ(desk.report.passed_over, 2);
}

TEST(Exercise, LeavesAConversionFlatAtEveryFixingFrom20170324AndNotBefore) {
  const Calendar calendar(BuiltIn());
  const std::array eras{calendar.Between({Day("2016-08-08"), Day("2017-03-23")}),
                        calendar.Between({Day("2017-03-24"), Day("2017-03-24")}),
                        calendar.Between({Day("2017-03-25"), Day("2027-03-31")})};
  std::array<int, 2> pinned{};
  EXPECT_TRUE(rc::check([&] {
    const auto& era = eras.at(*rc::gen::element(0U, 1U, 2U));
    const Expiry& expiry =
        era.at(*rc::gen::resize(100, rc::gen::inRange<std::size_t>(0, era.size())));
    const int lots = *rc::gen::inRange(1, 5'000);
    const Decimal near = *expiry.product->future->near;
    const Decimal strike = near * Decimal(Int128{*rc::gen::inRange(150, 300)} * 50, 4);
    const Decimal fixing =
        strike + near * Decimal(*rc::gen::oneOf(rc::gen::just(0), rc::gen::inRange(-300, 300)), 4);
    const std::string date = FormatDate(expiry.date);
    Desk desk(fmt::format("a,{0},{1},put,{2},{3}\na,{0},{1},call,{2},-{3}\na,{4},,future,{2},{3}",
                          expiry.Code().View(), date, strike.ToString(), lots,
                          expiry.underlying.View()));
    const auto& hedges =
        desk.Exercise(date, {fmt::format("{}={}", expiry.underlying.View(), fixing.ToString())})
            .hedges;

    const bool is_old = expiry.date < Day("2017-03-24");
    RC_ASSERT(hedges.size() == 1U);
    RC_ASSERT(hedges[0].futures == (is_old && fixing == strike ? lots : 0));
    RC_ASSERT(hedges[0].Value().IsZero());
    if (fixing == strike) ++pinned[is_old ? 0 : 1];
  }));
  EXPECT_GT(std::min(pinned[0], pinned[1]), 10);
}

TEST(Exercise, DecidesInIntegersAsTheRuleDoesInDecimals) {
  const std::array strikes{"1.084999999999", "1.0850", "1.085000000001"};
  const std::array prices{"1.0849999999994", "1.0849999999995", "1.0850",
                          "1.0850000000004", "1.0850000000005", "1.085000000001"};
  for (const auto& [date, code, symbol, hour] :
       {std::tuple("2026-03-06", "EUU", "6EH6", 9), std::tuple("2017-03-03", "EUU", "6EH7", 14)}) {
    std::string rows;
    for (const char* strike : strikes)
      rows += fmt::format("a,{0},{1},call,{2},1\na,{0},{1},put,{2},-1\n", code, date, strike);
    Desk desk(rows);
    const AtTheMoney rule = BuiltIn().exercise.at_the_money.On(Day(date));
    for (const char* price : prices) {
      for (const char* alternative : prices) {
        Fixing fixing = FixingOf(symbol, date, hour, price, Status::kFinal);
        fixing.published = Number(alternative);
        for (const Exercise& exercise : desk.Exercise(date, {}, {fixing}).exercises) {
          const Position& option = *exercise.position;
          const auto futures_at = [&](const char* at) {
            return DecideOption(option.terms->type, *option.terms->strike, option.quantity,
                                Number(at), rule)
                .futures;
          };
          EXPECT_EQ(exercise.outcome.value().futures, futures_at(price))
              << price << " " << option.line;
          EXPECT_EQ(exercise.in_doubt, futures_at(price) != futures_at(alternative))
              << price << " " << alternative << " " << option.line;
        }
      }
    }
  }
}

TEST(Exercise, NetsTheFuturesOfEachAccountAndValuesThemAtTheFixing) {
  Desk desk(
      "a,EUU,2026-03-06,call,1.0800,10\na,VXT,2026-03-06,put,1.0900,4\na,6EH6,,future,,-1\nb,RY,"
      "2026-03-06,put,163,-2");
  const ExerciseReport& report = desk.Exercise("2026-03-06", {"6EH6=1.0850", "6JH6=0.006676"});
  std::string hedges;
  for (const Hedge& hedge : report.hedges) {
    hedges += fmt::format("{} {} {} {} {}; ", hedge.account, hedge.underlying.View(), hedge.futures,
                          hedge.Value().ToString(), hedge.future->pair.quote);
  }
  EXPECT_EQ(hedges, "a 6EH6 5 8750.00 USD; b RYH6 2 -120000.00 JPY; ");
  EXPECT_EQ(report.exercises[0].Ticks(), Number("100"));
  EXPECT_EQ(report.exercises[2].Ticks(), Number("-48"));
}

TEST(Exercise, IsUndecidedOnAFixingThatIsNotFinalAndSaysWhatIsLikely) {
  Desk desk("a,EUU,2026-03-06,call,1.0800,10\na,GBU,2026-03-06,call,1.2500,1");
  const ExerciseReport& report = desk.Exercise(
      "2026-03-06", {}, {FixingOf("6EH6", "2026-03-06", 9, "1.0850", Status::kIncomplete)});
  EXPECT_EQ(Decisions(report), "undecided 10; undecided ?; ");
  EXPECT_FALSE(report.IsDecided());
  EXPECT_EQ(report.hedges[1].futures, 0);
  EXPECT_EQ(report.hedges[1].likely_futures, 10);
  EXPECT_ERROR(RequirePrices(report, desk.portfolio),
               "book.csv:3: there is no 09:00 fixing for 6BH6; give it with --fixing 6BH6=PRICE");
}

TEST(Exercise, IsInDoubtWhereAnotherReadingWouldFlipIt) {
  Desk desk(
      "a,EUU,2026-03-06,call,1.1000,1\na,EUU,2026-03-06,put,1.1000,1\na,EUU,2026-03-06,call,1.0950,"
      "1");
  Fixing fixing = FixingOf("6EH6", "2026-03-06", 9, "1.1000");
  fixing.doubts = {{"rounding=tick", 1, Number("1.09995")}};
  EXPECT_EQ(Decisions(desk.Exercise("2026-03-06", {}, {fixing})),
            "exercised 1 in doubt; abandoned 0 in doubt; exercised 1; ");
}

TEST(Exercise, TakesEachProductsOwnPrice) {
  Desk desk(
      "a,XT,2017-06-09,call,1.1200,1\na,EUU,2017-06-09,call,1.1200,1\na,EC,2017-06-09,call,1.1200,"
      "1");
  const std::vector fixings{FixingOf("6EM7", "2017-06-09", 9, "1.1210"),
                            FixingOf("6EM7", "2017-06-09", 14, "1.1190")};
  Settlement settlement{Symbol("6EM7"), Day("2017-06-09"), Number("1.12005"), true};
  EXPECT_EQ(Decisions(desk.Exercise("2017-06-09", {}, fixings, {settlement})),
            "exercised 1; abandoned 0; exercised 1; ");
  settlement.is_final = false;
  EXPECT_EQ(Decisions(desk.Exercise("2017-06-09", {}, fixings, {settlement})),
            "exercised 1; abandoned 0; undecided 1; ");
  EXPECT_EQ(Decisions(desk.Exercise("2017-06-09", {"6EM7=1.1300"}, fixings, {settlement})),
            "exercised 1; abandoned 0; exercised 1; ");
  EXPECT_EQ(Decisions(desk.Exercise(
                "2017-06-09", {"6EM7@09:00=1.11", "6EM7@14:00=1.13", "6EM7@settlement=1.11"})),
            "abandoned 0; exercised 1; abandoned 0; ");
  EXPECT_TRUE(desk.prices->Warnings().empty());
  desk.Exercise("2017-06-09", {"6EM7=1.13", "6BM7=1.27"});
  EXPECT_HAS(Join(desk.prices->Warnings(), "; "), "6EM7 stood for 3 different prices");
  EXPECT_HAS(Join(desk.prices->Warnings(), "; "), "6BM7 decided no position");
}

TEST(Exercise, RefusesARowThatCannotBeRightWheneverItExpires) {
  const auto exercise = [](const std::string& row) {
    return Decisions(Desk("a,EUU,2026-03-06,put,1.09,1\n" + row)
                         .Exercise("2026-03-06", {"6EH6=1.0850", "6LJ6=0.19"}));
  };
  EXPECT_ERROR(exercise("a,EUX,2026-06-05,call,1.08,1"), "no option product has the code \"EUX\"");
  EXPECT_ERROR(exercise("a,EUU,2026-06-04,call,1.08,1"),
               "book.csv:3: EUU does not expire on Thursday 2026-06-04");
  EXPECT_ERROR(exercise("a,EUU,2026-03-06,call,10851,1"),
               "book.csv:3: the strike 10851 is not on the scale of 6EH6");
  EXPECT_ERROR(exercise("a,EUU,2026-03-06,call,0.1085,1"), "is not on the scale");
  EXPECT_ERROR(exercise("a,EUU,2026-03-06,call,1.08,1,6EM6"),
               "the underlying of EUU on 2026-03-06 is 6EH6, not 6EM6");
  EXPECT_ERROR(exercise("a,EUU,,future,,1"), "a future is named by its symbol");
  EXPECT_ERROR(exercise("a,BR,2026-03-06,call,0.18,1"), "book.csv:3: BR follows a local calendar");
  EXPECT_EQ(exercise("a,BR,2026-03-06,call,0.18,1,6LJ6"), "exercised -1; exercised 1; ");
}

TEST(Accountability, WeighsOptionsByRiskFactorAcrossAGroupBeforeAndAfterExpiry) {
  Desk desk(
      "a,GBU,2026-03-06,call,1.2950,12000\nb,GBU,2026-06-05,put,1.2500,-8000\nb,6BM6,,future,,"
      "1000\nc,GBU,2026-06-05,put,1.25,40000\n"
      "c,GBU,2026-02-06,put,1.25,5\na,6EH6,,future,,-10001");
  const auto measure = [&](const std::string& factors) {
    const RiskFactors risk = ReadRiskFactors(
        desk.scratch.Write("risk.csv", "product,expiry,type,strike,risk_factor\n" + factors), {});
    const auto groups = ReadAccountGroups(
        desk.scratch.Write("groups.csv", "account,group\na,fund\nb,fund\nb,fund"));
    const auto report =
        MeasureExposures(Day("2026-03-06"), desk.portfolio,
                         desk.Exercise("2026-03-06", {"6BH6=1.2950"}), risk, groups, desk.resolver);
    std::string text = fmt::format("{} expired; ", report.expired);
    for (const Exposure& x : report.exposures) {
      text += fmt::format("{} {} {}{} {}{}; ", x.group, x.future, x.before.ToString(),
                          x.IsOver(x.before) ? "!" : "", x.after.ToString(),
                          x.IsOver(x.after) ? "!" : "");
    }
    return text;
  };
  EXPECT_EQ(measure("GBU,2026-03-06,C,1.295,0.5\nGBU,2026-06-05,P,1.25,-0.25"),
            "1 expired; c 6B -10000 -10000; fund 6E -10001! -10001!; fund 6B 9000 15000!; ");
  EXPECT_ERROR(measure("GBU,2026-03-06,C,1.295,0.5"), "book.csv:3: ");
  EXPECT_ERROR(measure("GBU,2026-03-06,C,1.295,50"),
               "risk.csv:2: risk_factor \"50\" is not between 0 and 1");
}

}  // namespace
}  // namespace fxfix::test
