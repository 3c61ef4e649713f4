#include "tests/support/checks.hpp"
#include "tests/support/json.hpp"
#include "tests/support/process.hpp"
#include "tests/support/scratch.hpp"

namespace fxfix::test {
namespace {

constexpr const char* kHeader = "account,product,expiry,type,strike,quantity";

TEST(Usage, IsExplainedByHelp) {
  for (const char* command : {"replay", "reconcile", "exercise", "assign", "accountability",
                              "calendar", "products", "rules", "strikes", "simulate"}) {
    EXPECT_HAS(Fxfix({"--help"}).out, fmt::format("\n  {} ", command));
    const ProcessResult ran = Fxfix({command, "--help"});
    EXPECT_EQ(ran.status, 0);
    EXPECT_HAS(ran.out, "--format FORMAT");
  }
}

TEST(Usage, ThatIsWrongExitsWithTwoAndSaysWhatWasMeant) {
  const auto refusal = [](const std::vector<std::string>& arguments) {
    const ProcessResult ran = Fxfix(arguments);
    EXPECT_EQ(ran.status, 2) << ran.err;
    EXPECT_EQ(ran.out, "");
    return ran.err;
  };
  EXPECT_HAS(refusal({}), "name a command");
  EXPECT_HAS(refusal({"repaly"}), "did you mean replay?");
  EXPECT_HAS(refusal({"replay"}), "FILE is required");
  EXPECT_HAS(refusal({"replay", "a", "--windw", "x"}), "did you mean --window?");
  EXPECT_HAS(refusal({"replay", "a", "--engine", "gpu"}), "--engine gpu: must be one of cpu, rtl");
  EXPECT_HAS(refusal({"replay", "a", "--window", "09:00:00-08:59:00"}), "a later end");
  EXPECT_HAS(refusal({"calendar", "--from", "2026-02-30", "--to", "2026-03-01"}),
             "--from 2026-02-30: must be a date");
  EXPECT_HAS(refusal({"calendar", "--from", "2026-03-02", "--to", "2026-03-01"}),
             "--to lies before --from");
  EXPECT_HAS(
      refusal({"exercise", "--date", "2026-03-06", "--positions", "a", "--fixing", "1.0850"}),
      "must be like 6EH6=1.0850");
}

TEST(ExerciseCommand, TakesSeveralPricesAndRefusesToGoOnWithoutOne) {
  const Scratch scratch;
  const std::string book = scratch.Write(
      "book.csv",
      fmt::format("{}\na,EUU,2026-03-06,C,1.0850,10\na,JPU,2026-03-06,P,0.0067,(3)", kHeader));
  const ProcessResult ran = Fxfix({"exercise", "--date", "2026-03-06", "--fixing", "6EH6=1.0850",
                                   "6JH6=0.006675", "--positions", book, "--format", "json"});
  EXPECT_EQ(ran.status, 0) << ran.err;
  EXPECT_EQ(JsonRows(ran.out, "/exercises", {"decision", "futures", "ticks", "value"}),
            "exercised 10 0 0.00\nassigned 3 -50 -937.50\n");
  EXPECT_EQ(JsonRows(ran.out, "/hedges", {"account", "underlying", "futures"}),
            "a 6EH6 10\na 6JH6 3\n");

  const ProcessResult lacking =
      Fxfix({"exercise", "--date", "2026-03-06", "--fixing", "6EH6=1.0850", "--positions", book});
  EXPECT_EQ(lacking.status, 1);
  EXPECT_HAS(lacking.err, "book.csv:3: there is no 09:00 fixing for 6JH6");
}

TEST(AssignCommand, PrintsASeedThatRepeatsTheDraw) {
  const Scratch scratch;
  std::vector<std::string> arguments{
      "assign",
      "--date",
      "2017-03-01",
      "--format",
      "json",
      "--positions",
      scratch.Write("book.csv", fmt::format("{}\na,EC,2017-06-09,C,1.05,900\nb,EC,2017-06-09,C,1."
                                            "05,-500\nc,EC,2017-06-09,C,1.05,-400",
                                            kHeader)),
      "--notices",
      scratch.Write("notices.csv",
                    fmt::format("{},time\na,EC,2017-06-09,C,1.05,450,18:00", kHeader))};
  const ProcessResult first = Fxfix(arguments);
  EXPECT_EQ(JsonRows(first.out, "/assignments", {"account", "decision"}),
            "a exercised\nb assigned\nc assigned\n");
  arguments.insert(arguments.end(), {"--seed", JsonAt(first.out, "/draw/seed")});
  EXPECT_EQ(Fxfix(arguments).out, first.out);
}

TEST(AccountabilityCommand, ShowsWhoGoesOverTheLevelAtExpiry) {
  const Scratch scratch;
  const ProcessResult ran =
      Fxfix({"accountability", "--date", "2026-03-06", "--fixing", "6BH6=1.2950", "--format", "csv",
             "--positions",
             scratch.Write("book.csv", fmt::format("{}\na,GBU,2026-03-06,C,1.295,12000", kHeader)),
             "--risk-factors",
             scratch.Write("risk.csv",
                           "product,expiry,type,strike,risk_factor\nGBU,2026-03-06,C,1.295,0.51")});
  EXPECT_EQ(
      ran.out,
      "group,future,before,after,level,over_before,over_after\na,6B,6120,12000,10000,false,true\n");
}

TEST(CalendarCommand, ListsExpiriesAndHolidaysAndTakesAClosure) {
  const ProcessResult ran =
      Fxfix({"calendar", "--from", "2026-03-01", "--to", "2026-04-30", "--product", "euu",
             "--closed", "2026-03-06", "--format", "json"});
  EXPECT_EQ(JsonRows(ran.out, "/expiries", {"date", "time", "product", "underlying"}),
            "2026-03-09 09:00 EUU 6EH6\n2026-04-02 09:00 EUU 6EM6\n");
  EXPECT_EQ(JsonRows(ran.out, "/holidays", {"date", "unscheduled"}),
            "2026-03-06 true\n2026-04-03 false\n");
  EXPECT_HAS(
      Fxfix({"calendar", "--from", "2026-03-01", "--to", "2026-04-30", "--product", "6E"}).err,
      "--future 6E lists every option");
}

TEST(CalendarCommand, TakesALocalCalendarFromSecdef) {
  const Scratch scratch;
  const std::string secdef = scratch.Write(
      "secdef.dat",
      "35=d|55=BRJ6 C190|48=9|6937=BR|9787=0.001|311=6LJ6|865=7|1145=20260331-14:15:00|\n");
  EXPECT_HAS(Fxfix({"calendar", "--from", "2026-03-01", "--to", "2026-04-30", "--future", "6L",
                    "--definitions", secdef, "--format", "csv"})
                 .out,
             "\n2026-03-31,09:15,BR,6LJ6,american,");
}

TEST(RulebookCommands, PrintInEveryFormat) {
  EXPECT_HAS(Fxfix({"rules", "--date", "2020-04-17"}).out, "Tier 1: with 3 trades or more");
  EXPECT_HAS(
      JsonRows(Fxfix({"rules", "--date", "2020-04-20", "--product", "6Z", "--format", "json"}).out,
               "/rules", {"topic", "source"}),
      "fixing SER 8563\n");
  EXPECT_EQ(Fxfix({"rules", "--toml"}).out, BuiltInRulebook());
  EXPECT_HAS(Fxfix({"products", "--future", "6M", "--format", "csv"}).out,
             "\n6M,6M,MP,MO,MXN/USD monthly,");
  const ProcessResult strikes = Fxfix({"strikes", "--product", "GBU", "--settlement", "1.2948",
                                       "--high", "1.2975", "--format", "json"});
  EXPECT_EQ(JsonAt(strikes.out, "/strikes/97"), R"({"strike":"1.5400","listing":"added"})");
  EXPECT_EQ(JsonAt(strikes.out, "/terms/point_value"), R"("6.25")");
  EXPECT_HAS(Fxfix({"strikes", "--product", "6M", "--settlement", "0.05"}).err, "[listings.6M]");
}

}  // namespace
}  // namespace fxfix::test
