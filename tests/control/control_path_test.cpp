#include "host/control/control_path.hpp"

#include "host/engine/cpu/cpu_engine.hpp"
#include "host/exercise/positions/position_files.hpp"
#include "tests/support/rig.hpp"

namespace fxfix::test {
namespace {

// A script, one step at a time, through the packet path and the control path.
class Changes : public testing::Test {
 protected:
  Changes() {
    control.AddSink(sink);
    Hold("a,EUU,2026-03-06,call,1.0850,10\nb,EUU,2026-03-06,put,1.0800,-5\n");
    script.Open({"6EH6"}).Pass("08:58:59");
  }

  void Hold(const std::string& rows) {
    control.SetPortfolio(ReadPositions(
        scratch.Write("book.csv", "account,product,expiry,type,strike,quantity\n" + rows), {},
        Calendar(BuiltIn())));
  }

  // What has changed, once the script's new packets are in and the clock says so.
  std::string At(std::string_view clock) {
    for (const auto& [time, to, payload, checksum] :
         std::exchange(script.Pass(clock).Pass(clock).arrivals, {}))
      path.feed.Accept({to, payload});
    path.tracker.Preview(script.At(clock), true);
    control.Collect(path.tracker);
    control.Publish(control.Price());
    return Join(std::exchange(changed, {}), " ");
  }

  void List(const ResultUpdate& update) {
    for (const Fixing& fixing : update.now.fixings) {
      if (update.HasChanged(fixing))
        changed.emplace_back(update.HasNewStatusOrPrice(fixing) ? NameOf(fixing.status) : "detail");
    }
    for (const Exercise& exercise : update.now.decided->report.exercises) {
      if (update.HasChanged(exercise))
        changed.push_back("option-" + exercise.position->account->name);
    }
    for (const Hedge& hedge : update.now.decided->report.hedges) {
      if (update.HasChanged(hedge)) changed.push_back(fmt::format("hedge-{}", hedge.account));
    }
    if (update.HasBookChanged()) changed.emplace_back("book");
  }

  Scratch scratch;
  Script script;
  Calendar calendar{BuiltIn()};
  std::unique_ptr<Engine> engine = std::make_unique<CpuEngine>();
  PacketPath path{calendar, *engine, {.feed = {.held_packets = 64}, .ledger_capacity = 1'024}};
  ControlPath control{calendar, {.is_live = true}};
  std::vector<std::string> changed;
  FunctionSink sink{[this](const ResultUpdate& update) { List(update); }};
};

TEST_F(Changes, AreOnlyWhatDiffersFromTheLastResults) {
  script.Trades("6EH6", "08:59:01", 20, "1.0840");
  EXPECT_EQ(At("08:59:02"), "indicative option-a option-b hedge-a hedge-b book");
  EXPECT_EQ(At("08:59:03"), "");
  script.Trade("6EH6", "08:59:04", "1.0840");
  EXPECT_EQ(At("08:59:05"), "detail");
  script.Trades("6EH6", "08:59:06", 20, "1.0844");
  EXPECT_EQ(At("08:59:07"), "indicative") << "the price moves, and no likely outcome does";
  script.Trade("6EH6", "08:59:08", "1.0860", 1'000);
  EXPECT_EQ(At("08:59:09"), "indicative option-a hedge-a");
  EXPECT_EQ(At("09:00:00"), "final option-a option-b hedge-a hedge-b");
  script.Statistic("6EH6", "09:00:01", sim::EntryType::kFixing, "1.0859");
  EXPECT_EQ(At("09:00:02"), "detail");
}

TEST_F(Changes, AreEveryRowOfANewBookAndEverythingForALateReader) {
  script.Trades("6EH6", "08:59:01", 20, "1.0840");
  At("09:00:00");
  Hold("a,EUU,2026-03-06,call,1.0850,10\n");
  EXPECT_EQ(At("09:00:01"), "option-a hedge-a book");
  EXPECT_FALSE(control.IsDue());
  control.ForgetPublished();
  EXPECT_TRUE(control.IsDue());
  EXPECT_EQ(At("09:00:02"), "final option-a hedge-a book");
}

TEST_F(Changes, ABookThatCannotBeDecidedIsAResultLiveAndAnErrorInAReplay) {
  Hold("a,EUU,2026-03-06,call,108.50,10\n");
  script.Trades("6EH6", "08:59:01", 20, "1.0840");
  EXPECT_EQ(At("09:00:00"), "final book");
  EXPECT_HAS(control.Publish(control.Price()).decided->failure.value(),
             "no position can be decided");

  ControlPath replay(calendar);
  replay.SetPortfolio(control.Positions());
  EXPECT_ERROR(replay.Publish(control.Price()), "book.csv:2");
}

}  // namespace
}  // namespace fxfix::test
