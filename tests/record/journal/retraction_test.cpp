#include <filesystem>

#include "host/record/store/audit.hpp"
#include "host/record/store/store_writer.hpp"
#include "tests/support/replay_contents.hpp"
#include "tests/support/rig.hpp"

namespace fxfix::test {
namespace {

class Retraction : public testing::Test {
 protected:
  // A final fixing, and then a trade of its window that comes after the journal's tail.
  Retraction() {
    settings.journal = {.folder = scratch.Path("journal"), .tail = std::chrono::seconds{1}};
    settings.fixing.positions = scratch.Write(
        "book.csv",
        "account,product,expiry,type,strike,quantity\ndesk,EUU,2026-03-06,call,1.0800,10\n");
    script.Open({"6EH6"}).Pass("08:58:59").Trades("6EH6", "08:59:05", 20, "1.0850");
    script.Pass("08:59:59.9").Pass("09:00:00").Pass("09:00:05").Pass("09:00:05.1");
    for (const char* sent : {"09:00:06", "09:00:06.1", "09:00:06.2"}) {
      script.Send(script.At(sent),
                  script.Encode().Trades(
                      {script.At("08:59:59.95")},
                      std::array{sim::TradeEntry{script.Tag("6EH6"), Script::Wire("1.0860"), 1}}));
    }
  }

  // The statuses that one run of the appliance publishes, once the window has ended.
  std::string Live(std::string_view from, std::string_view until) {
    const Wakeup wakeup;
    std::optional<StoreWriter> store_writer;
    Rig rig(settings, script.At(from));
    rig.tick = std::chrono::seconds{1};
    if (settings.store) rig.AddStore(store_writer.emplace(*settings.store, BuiltIn(), wakeup));
    while (rig.played < script.arrivals.size() &&
           script.arrivals[rig.played].time < script.At(from))
      ++rig.played;
    rig.Play(script.arrivals, script.At(until));
    if (store_writer) store_writer->Drain();
    EXPECT_EQ(rig.allocations, 0U);
    return ReplaceAll(
        ReplaceAll(rig.EventLines(Topic::kFixing, "6EH6", {"status"}), "indicative\n", ""),
        "provisional\n", "");
  }

  // The fixing's status and the option's decision.
  [[nodiscard]] std::string InForce() const {
    Store store(*settings.store, Store::Access::kRead);
    const Revision fixing = store.Find(RevisionKind::kFixing).at(0);
    const Revision decisions = store.Find(RevisionKind::kDecisions).at(0);
    for (const Revision& revision : {fixing, decisions})
      EXPECT_EQ(Join(Audit(store, revision, *MakeEngine(EngineKind::kCpu)), "; "), "");
    return fmt::format(
        "{} {}", NameOf(store.FixingOf(fixing).status),
        CellOf(store.DecisionsOf({&decisions, 1}).exercises.row(0), "decision").Flat());
  }

  Scratch scratch;
  Settings settings = SimulatedSettings();
  Script script;
  std::string file = scratch.Path("journal/2026-03-06T145900Z.pcap");
};

TEST_F(Retraction, AfterTheJournalsTailHoldsForARestartAndAReplay) {
  EXPECT_EQ(Live("08:57:00", "09:00:07"), "final\nincomplete\n");
  EXPECT_EQ(Live("09:00:20", "09:00:21"), "incomplete\n");
  const ReplayOutput replayed = ReplayContents({Contents(file)});
  EXPECT_EQ(replayed.Brief("6EH6"), "incomplete 1 1.0850");
  EXPECT_HAS(replayed.Notes("6EH6"), "order");
  EXPECT_EQ(replayed.warnings, "");
  const FeedCounters& counters = replayed.counters;
  EXPECT_GT(counters.not_mdp, 0U);
  EXPECT_EQ(counters.packets + counters.definition + counters.not_mdp, counters.frames);
}

TEST_F(Retraction, DoesNotMakeAnOldJournalSeemRecent) {
  Rig rig(settings, script.At("08:57:00"));
  rig.tick = std::chrono::seconds{1};
  rig.Play(script.arrivals, script.At("09:00:05.5"));
  const auto size = std::filesystem::file_size(file);
  const auto written = std::filesystem::last_write_time(file) - std::chrono::hours{1};
  std::filesystem::last_write_time(file, written);
  rig.Play(script.arrivals, script.At("09:00:07"));
  EXPECT_GT(std::filesystem::file_size(file), size);
  EXPECT_TRUE(std::filesystem::last_write_time(file) == written);
}

TEST_F(Retraction, IsNotTakenFromTheNetwork) {
  const auto payload = ContradictionFrame{
      {{script.At("08:59:00"), script.At("09:00:00")}, Symbol("6EH6")},
      {2}}.Encode();
  const Bytes bytes = std::as_bytes(std::span(&payload, 1));
  script.arrivals.resize(script.arrivals.size() - 3);
  // Before any window is planned.
  script.arrivals.insert(
      script.arrivals.begin(),
      {script.At("08:57:30"), ContradictionFrame::kDestination, {bytes.begin(), bytes.end()}});
  script.Add(
      {script.At("09:00:06"), ContradictionFrame::kDestination, {bytes.begin(), bytes.end()}});
  EXPECT_EQ(Live("08:57:00", "09:00:07"), "final\n");
  script.arrivals.pop_back();
  EXPECT_EQ(script.Play().Brief("6EH6"), "incomplete 1 1.0850");
}

TEST_F(Retraction, ThatARestartSeesFirstTakesForce) {
  settings.store = scratch.Path("fxfix.db");
  EXPECT_EQ(Live("08:57:00", "09:00:01"), "final\n");
  EXPECT_EQ(InForce(), "final exercised");
  // The run that hears the trade is killed before it stores anything.
  const auto store = std::exchange(settings.store, std::nullopt);
  EXPECT_EQ(Live("09:00:02", "09:00:07"), "final\nincomplete\n");
  settings.store = store;
  EXPECT_EQ(Live("09:00:20", "09:00:21"), "incomplete\n");
  EXPECT_EQ(InForce(), "incomplete undecided");
}

TEST_F(Retraction, IsNotWhatARestartWithoutTheDataMakes) {
  settings.store = scratch.Path("fxfix.db");
  EXPECT_EQ(Live("08:57:00", "09:00:01"), "final\n");
  settings.journal.reset();
  // It joins in the middle of the window.
  script = Script();
  script.Pass("08:59:30")
      .Pass("08:59:30.1")
      .Define("6EH6")
      .Trades("6EH6", "08:59:40", 20, "1.0850");
  script.Pass("08:59:59.9").Pass("09:00:00");
  // So it cannot match a trade that is sent again.
  constexpr std::uint8_t kResent = 1U << 5U;
  script.Send(script.At("09:00:00.1"),
              script.Encode().Trades(
                  {script.At("08:59:05"), sim::kEndOfEvent | kResent},
                  std::array{sim::TradeEntry{script.Tag("6EH6"), Script::Wire("1.0840"), 1}}));
  EXPECT_EQ(Live("08:59:29", "09:00:01"), "incomplete\n");
  EXPECT_EQ(InForce(), "final exercised");
}

TEST_F(Retraction, InTheStoreHoldsThoughTheJournalLacksIt) {
  settings.store = scratch.Path("fxfix.db");
  EXPECT_EQ(Live("08:57:00", "09:00:01"), "final\n");
  const std::string before = Contents(file);
  EXPECT_EQ(Live("09:00:02", "09:00:07"), "final\nincomplete\n");
  static_cast<void>(scratch.Write("journal/2026-03-06T145900Z.pcap", before));
  EXPECT_EQ(Live("09:00:20", "09:00:21"), "incomplete\n");
  EXPECT_EQ(InForce(), "incomplete undecided");
}

}  // namespace
}  // namespace fxfix::test
