#include "host/record/store/audit.hpp"
#include "host/record/store/digest.hpp"
#include "sim/exchange/desk_files.hpp"
#include "sim/exchange/lines.hpp"
#include "tests/support/rig.hpp"

namespace fxfix::test {
namespace {

using sim::ReplayBehaviour;

class AskingAgain : public testing::Test {
 protected:
  // The server is busy, so each gap is given up at first.
  Rig& Start() {
    rig.emplace(settings, script.arrivals.front().time);
    rig->tick = std::chrono::milliseconds{100};
    rig->server = {&script.sent, ReplayBehaviour::kBusy};
    rig->AddSink(audit);
    return *rig;
  }
  void PlayUntil(std::string_view time) { rig->Play(script.arrivals, script.At(time)); }

  // Twenty trades at 1.0840, and twenty at 1.0880 in a packet that is lost.
  void LoseTrades() {
    script.Open({"6EH6"}).Pass("08:58:59").Trades("6EH6", "08:59:10", 20, "1.0840");
    script.Trades("6EH6", "08:59:30", 20, "1.0880").Lose().Pass("08:59:31");
    script.Quote("6EH6", "08:59:31.1", "1.0879", "1.0881").Pass("08:59:59.9").Pass("09:00:00");
  }

  // The lines of the fixing since the window ended.
  [[nodiscard]] std::string Ended(const std::vector<std::string_view>& keys = {"status",
                                                                               "price"}) const {
    const std::string lines = rig->EventLines(Topic::kFixing, "6EH6", keys);
    return lines.substr(std::min(lines.find("incomplete"), lines.find("final")));
  }

  // Seconds after the window's end.
  [[nodiscard]] std::string TimesAsked() const {
    std::string times;
    for (const SentEvent& sent : rig->Events(Topic::kRecovery)) {
      if (sent.time >= script.At("09:00:00"))
        times += fmt::format("{} ", (sent.time - script.At("09:00:00")) / std::chrono::seconds{1});
    }
    return times;
  }

  Script script;
  Settings settings = SimulatedSettings(true);
  FunctionSink audit{[](const ResultUpdate& update) {
    for (const FixingRecord& record : update.records()) {
      if (record.fixing.IsUnderWay()) continue;
      EXPECT_EQ(Join(Audit(record, *MakeEngine(EngineKind::kCpu)), "; "), "");
    }
  }};
  std::optional<Rig> rig;
};

TEST_F(AskingAgain, BringsLostTradesAfterPausesThatDouble) {
  LoseTrades();
  Start();
  PlayUntil("09:00:10");
  EXPECT_EQ(Ended(), "incomplete 1.0840\n");
  rig->server.behaviour = ReplayBehaviour::kNormal;
  PlayUntil("09:03:00");
  EXPECT_EQ(Ended({"status", "price", "trades"}), "incomplete 1.0840 20\nfinal 1.0860 40\n");
  EXPECT_EQ(TimesAsked(), "0 1 3 7 15 ");
  EXPECT_EQ(rig->Events(Topic::kRecovery).back()["received"], "1");
  EXPECT_EQ(rig->EventLines(Topic::kAlarm, "replay_failed", {"state"}), "raised\ncleared\n");
  EXPECT_EQ(rig->allocations, 0U);
}

TEST_F(AskingAgain, BringsALostQuote) {
  script.Open({"6EH6"}).Quote("6EH6", "08:58:59", "1.0839", "1.0841").Pass("08:59:29.9");
  script.Quote("6EH6", "08:59:30", "1.0879", "1.0881")
      .Lose()
      .Pass("08:59:31")
      .Pass("08:59:59.9")
      .Pass();
  Start();
  PlayUntil("09:00:00.5");
  rig->server.behaviour = ReplayBehaviour::kRestamps;
  PlayUntil("09:00:05");
  EXPECT_EQ(Ended({"status", "tier", "price"}), "incomplete 2 1.0840\nfinal 2 1.0860\n");
}

TEST_F(AskingAgain, LeavesCmesPriceAndALaterContradictionToCount) {
  LoseTrades();
  script.Statistic("6EH6", "09:00:05", sim::EntryType::kFixing, "1.0860").Pass("09:00:05.1");
  script.Pass("09:00:08").Pass("09:00:08.1");
  for (const char* sent : {"09:00:08.2", "09:00:08.3", "09:00:08.4"}) {
    script.Send(script.At(sent),
                script.Encode().Trades(
                    {script.At("08:59:59.95")},
                    std::array{sim::TradeEntry{script.Tag("6EH6"), Script::Wire("1.0860"), 1}}));
  }
  Start();
  PlayUntil("09:00:00.5");
  rig->server.behaviour = ReplayBehaviour::kNormal;
  PlayUntil("09:00:10");
  EXPECT_EQ(Ended({"status", "price", "published"}),
            "incomplete 1.0840\nfinal 1.0860\nfinal 1.0860 1.0860\nincomplete 1.0860 1.0860\n");
}

TEST_F(AskingAgain, LeavesAGapAloneThatKeepsNoFixingFromBeingFinal) {
  script.Open({"6EH6"}).Pass("08:58:59").Pass("08:59:05").Lose().Pass("08:59:06");
  script.Trades("6EH6", "08:59:10", 20, "1.0840").Pass("08:59:59.9").Pass();
  Start();
  PlayUntil("09:01:00");
  EXPECT_EQ(Ended(), "final 1.0840\n");
  EXPECT_EQ(TimesAsked(), "");
}

TEST_F(AskingAgain, WaitsLongAfterARefusedLogonAndEndsAfterADay) {
  LoseTrades();
  Start().server.password = "wrong";
  PlayUntil("09:00:01");
  rig->tick = std::chrono::minutes{1};
  rig->RunUntil(script.At("09:29:00"));
  EXPECT_EQ(TimesAsked(), "0 ");
  rig->RunUntil(script.At("09:00:00") + std::chrono::hours{30});
  const Duration last = rig->Events(Topic::kRecovery).back().time - script.At("09:00:00");
  EXPECT_EQ(last / std::chrono::hours{1}, 23);
}

TEST_F(AskingAgain, DoesNotUseAnotherWeeksPacketOfThatNumber) {
  Script other("2026-02-27");
  other.Open({"6EH6"}).Pass("08:58:59").Pass("08:59:10").Trades("6EH6", "08:59:30", 20, "1.0990");
  LoseTrades();
  Start().server = {&other.sent};
  PlayUntil("09:00:02");
  EXPECT_EQ(rig->Events(Topic::kRecovery).back()["received"], "1");
  EXPECT_EQ(Ended(), "incomplete 1.0840\n");
  rig->server = {&script.sent};
  PlayUntil("09:00:05");
  EXPECT_EQ(Ended(), "incomplete 1.0840\nfinal 1.0860\n");
}

TEST_F(AskingAgain, FillsAnOutageThatEndsLongAfterTheWindow) {
  script.Open({"6EH6"}).Pass("08:58:59").Trades("6EH6", "08:59:10", 20, "1.0840").Pass("08:59:11");
  script.Trades("6EH6", "08:59:30", 20, "1.0880").Lose().Pass("09:20:00").Pass("09:20:00.1");
  Start();
  PlayUntil("09:20:00.9");
  rig->server.behaviour = ReplayBehaviour::kNormal;
  PlayUntil("09:20:05");
  EXPECT_EQ(Ended(), "incomplete 1.0840\nfinal 1.0860\n");
}

TEST_F(AskingAgain, GoesOnAfterARestart) {
  const Scratch scratch;
  settings.journal = {.folder = scratch.Path("journal")};
  LoseTrades();
  Start();
  PlayUntil("09:00:02");
  rig.emplace(settings, script.At("09:00:30"));
  rig->server = {&script.sent};
  rig->RunUntil(script.At("09:00:31"));
  EXPECT_EQ(Ended(), "incomplete 1.0840\nfinal 1.0860\n");
}

TEST_F(AskingAgain, GivesTheDigestsOfARunThatLostNothing) {
  const Scratch scratch;
  settings.fixing.spot = scratch.Write("spot.csv", sim::SpotCsv());
  settings.fixing.selection.window = TryParseClockSpan("08:59:58-09:00:00");
  const Timestamp end = script.At("09:00:00");
  for (std::uint64_t seed = 1; seed <= NumberFromEnvironment("FXFIX_LATE_RUNS", 10); ++seed) {
    SCOPED_TRACE(seed);
    const sim::Session session =
        sim::Simulate(BuiltIn(), {.seed = seed,
                                  .window = Window{end - std::chrono::seconds{2}, end},
                                  .lead = std::chrono::seconds{1},
                                  .tail = std::chrono::seconds{1},
                                  .loop_period = std::chrono::milliseconds{150}});
    const auto digests_of = [&](const sim::Faults& faults) {
      const auto arrivals = sim::Deliver(session, seed, faults).arrivals;
      std::map<Symbol, std::string> digests;
      FunctionSink sink([&](const ResultUpdate& update) {
        for (const FixingRecord& record : update.records()) {
          if (record.fixing.status == Status::kFinal)
            digests[record.fixing.symbol] = DigestOf(record);
        }
      });
      Rig live(settings, arrivals.front().time);
      live.AddSink(sink);
      live.server = {&session, ReplayBehaviour::kBusy};
      live.Play(arrivals, end + std::chrono::seconds{2});
      live.server.behaviour = seed % 2 == 0 ? ReplayBehaviour::kNormal : ReplayBehaviour::kRestamps;
      live.Play(arrivals, end + std::chrono::seconds{6});
      return digests;
    };
    const auto undisturbed = digests_of({});
    EXPECT_EQ(undisturbed.size(), session.answers.size());
    using enum sim::Fault;
    EXPECT_EQ(
        digests_of({kHole, kLoss, kDuplicate, kReorder, kDelay, kDeadLine, kDamage, kLateJoin}),
        undisturbed);
  }
}

}  // namespace
}  // namespace fxfix::test
