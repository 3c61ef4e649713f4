#include <filesystem>

#include "host/base/os/clocks.hpp"
#include "host/base/values/random.hpp"
#include "host/record/journal/folder.hpp"
#include "host/record/store/audit.hpp"
#include "host/record/store/digest.hpp"
#include "host/record/store/store_writer.hpp"
#include "sim/exchange/desk_files.hpp"
#include "sim/exchange/lines.hpp"
#include "tests/support/replay_contents.hpp"
#include "tests/support/rig.hpp"

namespace fxfix::test {
namespace {

using std::chrono::seconds;
namespace fs = std::filesystem;

class Journalled : public testing::Test {
 protected:
  Journalled() {
    settings.fixing.spot = scratch.Write("spot.csv", sim::SpotCsv());
    settings.fixing.selection.window = TryParseClockSpan("08:59:56-09:00:00");
    settings.journal = {.folder = scratch.Path("journal"), .lead = seconds{1}, .tail = seconds{5}};
  }

  // The digest of each final fixing at the end.
  std::map<Symbol, std::string> Live(const std::vector<sim::Arrival>& arrivals, Timestamp from,
                                     Timestamp until) {
    std::map<Symbol, std::string> digests;
    Rig rig(settings, from);
    rig.server = {&session};
    FunctionSink sink([&](const ResultUpdate& update) {
      for (const FixingRecord& record : update.records()) {
        if (record.fixing.status == Status::kFinal)
          digests[record.fixing.symbol] = DigestOf(record);
      }
    });
    rig.AddSink(sink);
    while (arrivals[rig.played].time < from) ++rig.played;
    rig.Play(arrivals, until);
    EXPECT_EQ(rig.allocations, 0U);
    return digests;
  }

  [[nodiscard]] ReplayOutput ReplayTheJournal() const {
    return ReplayContents({Contents(file)}, {.path = {.selection = settings.fixing.selection}});
  }

  Scratch scratch;
  Settings settings = SimulatedSettings(true);
  Timestamp end = Script().At("09:00:00");
  sim::Session session = sim::Simulate(BuiltIn(), {.window = Window{end - seconds{4}, end},
                                                   .lead = seconds{3},
                                                   .tail = seconds{8},
                                                   .pairs = 8,
                                                   .pace_per_cent = 200,
                                                   .loop_period = std::chrono::milliseconds{400}});
  std::string file = scratch.Path("journal/2026-03-06T145956Z.pcap");
};

TEST_F(Journalled, PacketsGiveTheSameFixingsToReplayAlone) {
  // Its definitions come long before the journal begins, and what is lost comes over TCP.
  auto arrivals = sim::Deliver(session, 1, {sim::Fault::kHole, sim::Fault::kLoss}).arrivals;
  std::erase_if(arrivals, [&](const sim::Arrival& arrival) {
    return arrival.destination.address >> 8U ==
               sim::EndpointOf(FeedKind::kDefinition, Line::kA).address >> 8U &&
           arrival.time > end - seconds{6};
  });
  EXPECT_EQ(Live(arrivals, arrivals.front().time, end + seconds{9}).size(), session.answers.size());
  const ReplayOutput replayed = ReplayTheJournal();
  EXPECT_EQ(replayed.Exactly(), AsExactly(session.answers));
  EXPECT_EQ(replayed.warnings, "");
  EXPECT_EQ(replayed.counters.duplicates + replayed.counters.lost, 0U);
  const auto is_near = [&](const sim::SentPacket& packet) {
    return packet.feed == FeedKind::kIncremental &&
           Window{end - seconds{6}, end + seconds{6}}.Contains(packet.sent);
  };
  EXPECT_LT(replayed.counters.packets,
            std::count_if(session.packets.begin(), session.packets.end(), is_near));
}

TEST_F(Journalled, AnApplianceKilledAnywhereReachesTheSameFixings) {
  const auto arrivals = sim::Deliver(session, 1);
  const auto undisturbed = Live(arrivals, arrivals.front().time, end + seconds{2});
  ASSERT_EQ(undisturbed.size(), session.answers.size());
  Random random(1);
  for (std::uint64_t life = 0; life < NumberFromEnvironment("FXFIX_KILLS", 40); ++life) {
    fs::remove(file);
    const Timestamp killed = end - std::chrono::milliseconds{random.Between(0, 4'300)};
    const Timestamp restarted = killed + std::chrono::milliseconds{random.Between(1, 4'000)};
    SCOPED_TRACE(FormatUtc(killed) + " " + FormatUtc(restarted));
    Live(arrivals, arrivals.front().time, killed);
    // Its last write is torn, and a loss of power may leave zeros too.
    fs::resize_file(file, fs::file_size(file) - random.Between(0U, 700U));
    if (random.OneIn(2)) fs::resize_file(file, fs::file_size(file) + 4'096);
    EXPECT_EQ(Live(arrivals, restarted, end + seconds{5}), undisturbed);
    EXPECT_EQ(ReplayTheJournal().Exactly(), AsExactly(session.answers));
  }
}

TEST_F(Journalled, ARestartKeepsAllTheEvidenceOfALongJournal) {
  const auto arrivals = sim::Deliver(session, 1);
  const auto undisturbed = Live(arrivals, arrivals.front().time, end + seconds{1});
  settings.capture.held_packets = 2;  // which sizes the tick log
  settings.capture.gap_hold = {};
  EXPECT_EQ(Live(arrivals, end + seconds{1}, end + seconds{1}), undisturbed);
}

TEST_F(Journalled, WithoutTcpReplayOrWithAnOldJournalARestartIsNotFinal) {
  const auto arrivals = sim::Deliver(session, 1);
  for (const bool is_old : {true, false}) {
    fs::remove(file);
    Live(arrivals, arrivals.front().time, end - seconds{3});
    if (is_old) fs::last_write_time(file, fs::last_write_time(file) - std::chrono::minutes{11});
    if (!is_old) settings.tcp_replay.reset();
    EXPECT_FALSE(Live(arrivals, end - seconds{1}, end + seconds{5}).contains(Symbol("6EH6")));
  }
}

TEST_F(Journalled, OldFilesGoAndOthersStay) {
  const Timestamp now = ReadClocks().wall;
  JournalFolder folder(
      {.folder = settings.journal->folder, .kept_for = std::chrono::days{3}, .max_bytes = 2'500});
  EXPECT_ERROR(JournalFolder(*settings.journal), "another fxfix");
  int age = 5;
  for (const char* name : {"mine.pcap", "2026-03-02T145900Z.pcap", "2026-03-04T145900Z.pcap",
                           "2026-03-05T145900Z.pcap"}) {
    const std::string path = scratch.Write(std::string("journal/") + name, std::string(1'000, 'x'));
    fs::last_write_time(path,
                        fs::last_write_time(path) - std::chrono::days{age} + std::chrono::hours{1});
    --age;
  }
  const auto names = [&] {
    std::set<std::string> found;
    for (const auto& entry : fs::directory_iterator(settings.journal->folder))
      found.insert(entry.path().filename().string().substr(0, 10));
    return Join(found, " ");
  };
  folder.Prune(now, 0);
  EXPECT_EQ(names(), "2026-03-04 2026-03-05 mine.pcap");
  folder.Begin(end);
  folder.Append(std::vector<std::byte>(600), now);
  EXPECT_EQ(names(), "2026-03-05 2026-03-06 mine.pcap");
  EXPECT_THROW(folder.Append(std::vector<std::byte>(2'000), now), Error);
}

class StoredLive : public testing::Test {
 protected:
  // The subject, revision and `in_force` of each fixing that the StoreWriter stored.
  std::string Live(const Script& script, std::string_view until) {
    const Wakeup wakeup;
    StoreWriter store_writer(scratch.Path("fxfix.db"), BuiltIn(), wakeup);
    Rig rig(SimulatedSettings(), script.arrivals.front().time);
    rig.tick = seconds{1};
    rig.AddSink(store_writer);
    rig.Play(script.arrivals, script.At(until));
    store_writer.Drain();

    Store store(scratch.Path("fxfix.db"), Store::Access::kRead);
    std::string lines;
    for (const Revision& revision : store.Find(RevisionKind::kFixing, {.all = true})) {
      lines += fmt::format("{}{} ", NameOf(store.FixingOf(revision).status),
                           revision.in_force ? "!" : "");
      EXPECT_EQ(Join(Audit(store, revision, *MakeEngine(EngineKind::kCpu)), "; "), "");
    }
    return lines;
  }

  Scratch scratch;
};

TEST_F(StoredLive, ARunMayWithdrawItsOwnFinal) {
  Script script;
  script.Open({"6EH6"})
      .Pass("08:58:59")
      .Trades("6EH6", "08:59:05", 20, "1.0850")
      .Pass("08:59:59.9")
      .Pass("09:00:00");
  EXPECT_EQ(Live(script, "09:00:01"), "final! ");
  script.Send(script.At("09:00:00.1"),
              script.Encode().Trades(
                  {script.At("08:59:59.95")},
                  std::array{sim::TradeEntry{script.Tag("6EH6"), Script::Wire("1.0860"), 1}}));
  EXPECT_EQ(Live(script, "09:00:01"), "final incomplete! ");
}

TEST_F(StoredLive, AStoreThatIsRemovedIsMadeAgain) {
  const Wakeup wakeup;
  StoreWriter store_writer(scratch.Path("fxfix.db"), BuiltIn(), wakeup);
  for (const char* name : {"fxfix.db", "fxfix.db-wal", "fxfix.db-shm"})
    fs::remove(scratch.Path(name));
  const Script script =
      Script().Open({"6EH6"}).Pass("08:58:59").Trades("6EH6", "08:59:05", 20, "1.0850").Pass();
  Rig rig(SimulatedSettings(), script.arrivals.front().time);
  rig.tick = seconds{1};
  rig.AddSink(store_writer);
  rig.Play(script.arrivals, script.At("09:00:01"));
  store_writer.Drain();
  store_writer.Drain();
  EXPECT_EQ(
      Store(scratch.Path("fxfix.db"), Store::Access::kRead).Find(RevisionKind::kFixing).size(), 1U);
}

TEST_F(StoredLive, AnOverdueWindowIsKeptAsItStoodAndThenAsItEnded) {
  Script script;
  script.Open({"6EH6"})
      .Quote("6EH6", "08:58:59", "1.0849", "1.0851")
      .Pass("08:59:20")
      .Pass("08:59:21");
  Script later = script;
  later.Quote("6EH6", "08:59:40", "1.0851", "1.0853").Pass().Pass("09:00:01");
  for (std::size_t i = script.arrivals.size(); i < later.arrivals.size(); ++i)
    later.arrivals[i].time += seconds{100};
  EXPECT_EQ(Live(later, "09:02:00"), "incomplete final! ");
}

}  // namespace
}  // namespace fxfix::test
