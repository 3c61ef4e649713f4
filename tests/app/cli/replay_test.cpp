#include <unistd.h>

#include <filesystem>

#include "sim/exchange/lines.hpp"
#include "tests/support/json.hpp"
#include "tests/support/process.hpp"
#include "tests/support/script.hpp"

namespace fxfix::test {
namespace {

class ReplayCommand : public testing::Test {
 protected:
  [[nodiscard]] ProcessResult Of(const Script& script,
                                 std::vector<std::string> options = {"--format", "json"}) const {
    options.insert(options.begin(), {"replay", scratch.Capture("a.pcap", script.arrivals)});
    return Fxfix(options);
  }
  [[nodiscard]] std::string Book(const std::string& rows) const {
    return scratch.Write("book.csv", "account,product,expiry,type,strike,quantity\n" + rows);
  }

  static Script Pinned() {
    return Script()
        .Open({"6EH6"})
        .Trades("6EH6", "08:59:05", 16, "1.08495")
        .Trades("6EH6", "08:59:15", 4, "1.0850");
  }

  Scratch scratch;
};

TEST_F(ReplayCommand, WritesThePublishedJson) {
  const ProcessResult ran =
      Of(Pinned().Statistic("6EH6", "09:00:02", sim::EntryType::kFixing, "1.0850"),
         {"--format", "json", "--positions",
          Book("desk-1,EUU,2026-03-06,call,1.0850,10\ndesk-1,EUU,2026-06-05,put,1.0850,10")});
  EXPECT_EQ(ran.status, 0);
  EXPECT_EQ(ran.err, "");
  EXPECT_HAS(
      JsonAt(ran.out, "/fixings"),
      R"([{"date":"2026-03-06","symbol":"6EH6","security_id":31400,"window_start":"2026-03-06T14:59:00Z",)"
      R"("window_end":"2026-03-06T15:00:00Z","status":"final","tier":1,"method":"vwap","price":"1.0850",)"
      R"("unrounded":"1.084960000000","trades":20,"volume":20,"published":"1.0850","notes":[],"note_codes":[],)"
      R"("doubts":[{"reading":"rounding=tick","tier":1,"price":"1.08495"}],)");
  EXPECT_HAS(
      JsonAt(ran.out, "/exercises"),
      R"([{"account":"desk-1","product":"EUU","expiry":"2026-03-06","type":"call","strike":"1.0850","quantity":10,)"
      R"("underlying":"6EH6","decision":"exercised","futures":10,"in_doubt":true,)");
  EXPECT_EQ(JsonAt(ran.out, "/positions"), R"({"expiring":1,"passed_over":1})");
}

TEST_F(ReplayCommand, WritesATableWithThePriceFirstAndCsvOfOneSection) {
  const Script script = Pinned().Pass();
  EXPECT_HAS(Of(script, {}).out,
             "   Price  Symbol  Status  Tier    Why                   Volume\n  1.0850  6EH6    "
             "final   1 vwap  20 trades, 20 needed      20\n");
  EXPECT_HAS(
      Of(script, {"--format", "csv"}).out,
      "\n2026-03-06,6EH6,31400,2026-03-06T14:59:00Z,2026-03-06T15:00:00Z,final,1,vwap,1.0850,");
  const std::string book = Book("=1+1,EUU,2026-03-06,call,1.0850,-10");
  EXPECT_HAS(Of(script, {"--positions", book}).out, "pinned, in doubt");
  EXPECT_HAS(Of(script, {"--positions", book, "--format", "csv"}).out,
             "\n'=1+1,EUU,2026-03-06,call,1.0850,-10,6EH6,assigned,-10,true,");
  EXPECT_HAS(Of(script, {"--positions", book, "--format", "csv", "--section", "hedges"}).out,
             "\n2026-03-06,'=1+1,6EH6,-10,0.00,USD,");
}

TEST_F(ReplayCommand, ExitsWithThreeAndLeavesPositionsUndecidedUnlessFinal) {
  const ProcessResult ran =
      Of(Pinned(), {"--format", "json", "--positions",
                    Book("a,EUU,2026-03-06,call,1.0800,10\na,GBU,2026-03-06,call,1.25,1")});
  EXPECT_EQ(ran.status, 3);
  EXPECT_EQ(
      JsonRows(ran.out, "/exercises", {"decision", "futures", "likely_decision", "likely_futures"}),
      "undecided null exercised 10\nundecided null null null\n");
  EXPECT_HAS(ran.err, "book.csv:3: there is no 09:00 fixing for 6BH6");
}

TEST_F(ReplayCommand, AgreesWithSimulateThroughEveryCaptureAndEngine) {
  const std::string capture = scratch.Path("morning, with a comma.pcap");
  const ProcessResult simulated =
      Fxfix({"simulate", capture, "--seed", "9", "--write-spot", scratch.Path("spot.csv"),
             "--write-positions", scratch.Path("book.csv"), "--format", "json"});
  const std::vector<std::string> keys{"symbol",    "tier",   "method", "price",
                                      "unrounded", "trades", "volume"};
  for (const auto& [source, engine] :
       {std::pair("file", "cpu"), std::pair("dpdk", KernelIfBuilt())}) {
    if (source == std::string("dpdk")) NEEDS(Feature::kDpdk);
    const ProcessResult ran = Fxfix({"replay", capture, "--spot", scratch.Path("spot.csv"),
                                     "--positions", scratch.Path("book.csv"), "--capture", source,
                                     "--engine", engine, "--format", "json"});
    EXPECT_EQ(ran.status, 0) << ran.err;
    EXPECT_EQ(JsonRows(ran.out, "/fixings", keys), JsonRows(simulated.out, "/fixings", keys));
    EXPECT_EQ(
        JsonAt(ran.out, "/reconciliation/0/matched") + " " + JsonAt(ran.out, "/positions/expiring"),
        "13 7");
  }
}

TEST_F(ReplayCommand, StartsWithoutTheLibrariesThatFewCommandsNeed) {
  if (FXFIX_EMULATED != 0) GTEST_SKIP() << "the emulator's libraries would be listed";
  const std::string loaded = RunCommand({"env", "LD_TRACE_LOADED_OBJECTS=1", ProgramPath()}).out;
  EXPECT_HAS(loaded, "libc.so");
  for (const char* name : {"libarchive", "libcrypto", "libsystemd"})
    EXPECT_FALSE(Has(loaded, name));
}

TEST_F(ReplayCommand, RunsDpdkWithoutRoot) {
  NEEDS(Feature::kDpdk);
  if (FXFIX_EMULATED != 0) GTEST_SKIP() << "a copy of the emulator's script is not the program";

  std::vector<std::string> words{scratch.Path("fxfix"), "replay",
                                 scratch.Capture("a.pcap", Pinned().Pass().arrivals), "--capture",
                                 "dpdk"};
  std::filesystem::copy_file(ProgramPath(), words.front());
  std::filesystem::permissions(scratch.Path(""), std::filesystem::perms::others_exec,
                               std::filesystem::perm_options::add);
  if (geteuid() == 0)
    words.insert(words.begin(), {"setpriv", "--reuid=65534", "--regid=65534", "--clear-groups"});
  const ProcessResult ran = RunCommand(words);
  EXPECT_EQ(ran.status, 0) << ran.err;
  EXPECT_HAS(ran.out, "1.0850  6EH6    final");
}

TEST_F(ReplayCommand, TakesLinesAndSlicesInAnyOrderAsOneCapture) {
  const auto arrivals =
      sim::Deliver(sim::Simulate(BuiltIn(), {.pairs = 3, .pace_per_cent = 40}), 1);
  std::array<std::vector<sim::Arrival>, 4> parts;
  for (std::size_t i = 0; i < arrivals.size(); ++i) {
    const bool is_b = arrivals[i].destination.port >= 15'000;
    // Each line alone has holes.
    if (i / 40 % 5 != (is_b ? 1U : 3U))
      parts.at((is_b ? 2U : 0U) + (i < arrivals.size() / 2 ? 1U : 0U)).push_back(arrivals[i]);
  }
  const std::string complete = JsonAt(
      Fxfix({"replay", scratch.Capture("whole", arrivals), "--format", "json"}).out, "/fixings");
  for (const char* source : {"file", "dpdk"}) {
    if (source == std::string("dpdk")) NEEDS(Feature::kDpdk);
    const ProcessResult ran =
        Fxfix({"replay", scratch.Capture("0", parts[0]), scratch.Capture("3", parts[3]),
               scratch.Capture("2", parts[2]), scratch.Capture("1", parts[1]), scratch.Path("2"),
               "--capture", source, "--format", "json"});
    EXPECT_EQ(ran.status, 0) << ran.err;
    EXPECT_EQ(JsonAt(ran.out, "/fixings"), complete);
  }
}

TEST_F(ReplayCommand, ReadsAgainWhenADefinitionComesAfterItsUpdates) {
  const Script script =
      Script().Reset().Trades("6EH6", "08:59:05", 20, "1.0850").Define("6EH6").Pass();
  EXPECT_NE(script.Play()["6EH6"].status, Status::kFinal);
  EXPECT_EQ(JsonRows(Of(script).out, "/fixings", {"status", "price"}), "final 1.0850\n");
}

TEST_F(ReplayCommand, LetsAnOptionsDefinitionPickItsFixingAndItsUnderlying) {
  Script script;
  script.Open({"6MH6", "6MM6"}).Trades("6MH6", "08:59:05", 20, "0.05000").Pass().Pass("11:28:00");
  script.Trades("6MH6", "11:29:05", 20, "0.05000")
      .Trades("6MM6", "11:29:05", 20, "0.06000")
      .Pass("11:30:00");
  const std::vector<std::string> options{"--format", "json", "--positions",
                                         Book("a,MP,2026-03-06,call,0.055,1")};
  EXPECT_EQ(JsonRows(Of(script, options).out, "/exercises", {"underlying", "price", "decision"}),
            "6MH6 0.05000 abandoned\n");

  script.Send(script.At("11:30:05"), script.Encode().Define({.kind = sim::Definition::Kind::kOption,
                                                             .id = SecurityId{77},
                                                             .symbol = "6MH6 C0550",
                                                             .asset = "6M",
                                                             .display_factor = {100'000},
                                                             .last_trade = script.At("11:30:00"),
                                                             .underlying = "6MM6"},
                                                            std::nullopt));
  const ProcessResult ran = Of(script, options);
  EXPECT_EQ(JsonRows(ran.out, "/exercises", {"underlying", "price", "decision"}),
            "6MM6 0.06000 exercised\n");
  EXPECT_HAS(
      ran.err,
      "its definition gives the expiry 2026-03-06 11:30:00 and the rulebook 2026-03-06 09:00:00");
}

TEST_F(ReplayCommand, TakesASettlementFromTheFeedEvenWithNoWindowInIt) {
  Script script("2017-06-09");
  script.Open({"6EM7"}, "14:30:00")
      .Statistic("6EM7", "14:31:00", sim::EntryType::kSettlement, "1.1190");
  const std::vector<std::string> options{"--format", "json", "--positions",
                                         Book("a,EC,2017-06-09,call,1.1200,3")};
  EXPECT_EQ(Of(script, options).status, 3);
  const ProcessResult ran =
      Of(script.Statistic("6EM7", "16:00:00", sim::EntryType::kSettlement, "1.1200", 1), options);
  EXPECT_EQ(ran.status, 0) << ran.err;
  EXPECT_EQ(JsonRows(ran.out, "/exercises", {"against", "price", "decision"}),
            "settlement 1.12000 exercised\n");
}

TEST_F(ReplayCommand, WarnsOfADifferenceFromCmeAndReconcileCountsOverTheDays) {
  Script script = Pinned().Statistic("6EH6", "09:00:02", sim::EntryType::kFixing, "1.08495");
  script.On("2026-03-09")
      .Pass("08:58:00")
      .Trades("6EH6", "08:59:05", 20, "1.0900")
      .Statistic("6EH6", "09:00:02", sim::EntryType::kFixing, "1.0900");
  EXPECT_HAS(Of(script).err,
             "warning: 6EH6 on 2026-03-06: our 1.0850 differs from CME's published 1.08495, which "
             "rounding=tick would give");
  EXPECT_EQ(
      JsonRows(Of(script, {"--date", "2026-03-09", "--format", "json"}).out, "/fixings", {"date"}),
      "2026-03-09\n");
  const std::string scores =
      JsonRows(Fxfix({"reconcile", scratch.Path("a.pcap"), "--format", "json"}).out,
               "/reconciliation", {"reading", "matched", "compared"});
  EXPECT_TRUE(scores.starts_with("rounding=tick 2 2\n")) << scores;
  EXPECT_HAS(scores, "\nrulebook 1 2\n");
  EXPECT_EQ(
      Of(script, {"--rules", scratch.Write("rules.toml", "assumptions.rounding = 'tick'")}).err,
      "");
}

TEST_F(ReplayCommand, NamesTheFileTheFrameAndTheCauseOfADamagedPacket) {
  Script script =
      Pinned().Trade("6EH6", "08:59:20", "1.0850").Trade("6EH6", "08:59:21", "1.0850").Pass();
  script.arrivals[4].payload[12] = std::byte{0};
  script.arrivals[5].payload[35] = std::byte{99};
  const ProcessResult ran = Of(script);
  EXPECT_EQ(ran.status, 3);
  EXPECT_HAS(ran.err, "a.pcap: frame 5, byte 12 of its UDP payload: a message's size is zero");
  EXPECT_HAS(ran.err, "a.pcap: frame 6, byte 12 of its UDP payload: a group runs past its message");
}

TEST_F(ReplayCommand, RefusesWhatGivesNoResult) {
  const auto refusal = [](const ProcessResult& ran) {
    return fmt::format("{} {}{}", ran.status, ran.out, ran.err);
  };
  EXPECT_HAS(refusal(Fxfix({"replay", scratch.Path("absent")})),
             "1 fxfix: error: " + scratch.Path("absent") + ": No such file");
  EXPECT_HAS(refusal(Fxfix({"replay", Book(""), "--capture", "dpdk"})),
             "book.csv: this is no capture");
  EXPECT_HAS(refusal(Of(Script())), "no MDP 3.0 packets among its 0 frames");
  EXPECT_HAS(refusal(Of(Script().Pass("10:00:00").Pass("10:05:00"))),
             "covers 2026-03-06 10:00:00 to 2026-03-06 10:05:00 Chicago time");
  EXPECT_HAS(refusal(Of(Script("2015-03-06").Reset().Pass())),
             "before the rulebook starts on 2016-08-08");
  EXPECT_HAS(refusal(Of(Script().Reset().Trade("6EH6", "08:59:10", "1").Pass())),
             "traded with no definition: 31400");
  EXPECT_HAS(refusal(Of(Pinned().Pass(), {"--symbol", "6EH6", "--symbol", "6BH6"})),
             "6BH6 has no definition");
  EXPECT_HAS(refusal(Of(Pinned().Pass(), {"--date", "2016-08-05"})),
             "1 fxfix: error: the rulebook starts on 2016-08-08");
}

TEST_F(ReplayCommand, FailsIfItsResultsCannotBeWritten) {
  const ProcessResult ran = RunCommand({"sh", "-c", R"("$0" replay "$1" >/dev/full)", ProgramPath(),
                                        scratch.Capture("a.pcap", Pinned().Pass().arrivals)});
  EXPECT_EQ(ran.status, 1);
  EXPECT_HAS(ran.err, "could not be written");
}

TEST_F(ReplayCommand, LetsTheFeedOverturnAStaleDefinitionsFileHoweverLate) {
  const Script script = Script()
                            .Reset()
                            .Trades("6EH6", "08:59:05", 20, "1.0850")
                            .Pass()
                            .Pass("09:00:05")
                            .Define("6EH6");
  for (const char* row : {"31400,6JZ5,0.000001,0.0000005", "31400,6EH6,0.01,0.00005"}) {
    const ProcessResult ran = Of(
        script,
        {"--format", "json", "--definitions",
         scratch.Write("defs.csv", std::string("security_id,symbol,display_factor,tick\n") + row)});
    EXPECT_EQ(JsonRows(ran.out, "/fixings", {"symbol", "status", "price"}), "6EH6 final 1.0850\n")
        << row;
  }
}

TEST_F(ReplayCommand, MakesAWindowForAnExpiryThatOnlyADefinitionKnows) {
  Script script;
  script.Open({"6EH6", "6EM6"}, "13:58:00")
      .Trades("6EM6", "13:59:05", 20, "1.1000")
      .Pass("14:00:00");
  script.Send(script.At("14:00:05"), script.Encode().Define({.kind = sim::Definition::Kind::kOption,
                                                             .id = SecurityId{77},
                                                             .symbol = "EUUH6 C1085",
                                                             .asset = "EUU",
                                                             .display_factor = {100'000},
                                                             .last_trade = script.At("14:00:00"),
                                                             .underlying = "6EM6"},
                                                            std::nullopt));
  const ProcessResult ran = Of(script, {"--format", "json", "--symbol", "6EH6", "--positions",
                                        Book("a,EUU,2026-03-06,call,1.085,1")});
  EXPECT_EQ(JsonRows(ran.out, "/exercises", {"underlying", "price", "decision"}),
            "6EM6 1.1000 exercised\n");
}

TEST_F(ReplayCommand, CarriesFuturesFromOneDayToTheNext) {
  Script script("2026-03-05");
  script.Open({"6EH6"})
      .Trades("6EH6", "08:59:05", 20, "1.1000")
      .Pass()
      .On("2026-03-06")
      .Trades("6EH6", "08:59:05", 20, "1.1000")
      .Pass();
  const ProcessResult ran =
      Of(script,
         {"--format", "json", "--positions",
          Book("a,6EH6,,future,,-10\na,SU1,2026-03-05,C,1.085,10\na,EUU,2026-03-06,C,1.085,3")});
  EXPECT_EQ(JsonRows(ran.out, "/hedges", {"date", "futures"}), "2026-03-05 0\n2026-03-06 3\n");
}

}  // namespace
}  // namespace fxfix::test
