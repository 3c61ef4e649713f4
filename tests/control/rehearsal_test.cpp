#include "host/engine/cpu/cpu_engine.hpp"
#include "host/exercise/positions/position_files.hpp"
#include "host/output/events/event_stream.hpp"
#include "host/output/events/prepared_events.hpp"
#include "host/output/formats/json.hpp"
#include "sim/exchange/desk_files.hpp"
#include "sim/exchange/lines.hpp"
#include "tests/support/script.hpp"

namespace fxfix::test {
namespace {

// Both paths on one thread, with events that take prepared text as the publisher's do.
struct RehearsingDesk final : EventStream {
  explicit RehearsingDesk(const std::string& book) {
    control.AddSink(*this);
    control.SetSpotRates(std::make_shared<SpotRates>(SimulatedSpot()));
    Hold(book);
  }

  void Hold(const std::string& book) {
    control.SetPortfolio(ReadPositions(Scratch().Write("book.csv", book), {}, calendar));
  }
  void Take(const std::vector<sim::Arrival>& arrivals) {
    for (const auto& [time, to, payload, checksum] : arrivals) path.feed.Accept({to, payload});
  }
  void Publish() {
    control.Collect(path.tracker);
    if (control.IsDue()) control.Publish(control.Price());
  }
  void Rehearse(Timestamp end) { control.Rehearse(path.tracker.Forecast(end)); }

  void Send(const OutputEvent& event) override { lines.push_back(ToJson(event.record)); }
  void SendResult(ResultEvents& events, ResultIndex index) override {
    const WrittenEvent* const written = prepared.TryFind(events.Now(), index);
    written != nullptr ? lines.push_back(written->json) : Send(events.Make(index));
    found += written != nullptr ? 1 : 0;
    if (lines.size() == closes_at_line) has_closed = true;
  }
  void OnRehearsal(const ResultUpdate& update) override {
    prepared.Prepare(update, [](const OutputEvent& event) {
      return WrittenEvent{.json = ToJson(event.record)};
    });
  }

  Calendar calendar{BuiltIn()};
  CpuEngine engine;
  PacketPath path{calendar, engine, {.feed = {.held_packets = 256}, .ledger_capacity = 4'096}};
  std::atomic<bool> has_closed = false;
  std::size_t closes_at_line = 0;
  ControlPath control{calendar, {.is_live = true, .has_closed = &has_closed}};
  PreparedEvents prepared;
  std::vector<std::string> lines;
  std::size_t found = 0;
};

const std::string kRehearsedBook =
    "account,product,expiry,type,strike,quantity\n"
    "a,EUU,2026-03-06,call,1.0850,10\nb,EUU,2026-03-06,put,1.0850,-5\n";

TEST(Rehearsals, ChangeNoEventHoweverEarlyTheyAreOrWhateverTheFeedDoes) {
  using enum sim::Fault;
  const std::vector<sim::Faults> faults{{}, {kHole}, {kReset}, {kHalt}, {kWrongStamp}, {}};
  std::size_t found = 0;
  for (std::uint64_t seed = 0; seed < faults.size(); ++seed) {
    const sim::Session session = sim::Simulate(BuiltIn(), {.seed = seed,
                                                           .lead = std::chrono::seconds{2},
                                                           .tail = std::chrono::seconds{2},
                                                           .pace_per_cent = 20,
                                                           .faults = faults[seed]});
    const Timestamp end = session.window.end;
    const std::string book = sim::PositionsCsv(BuiltIn(), session.window, session.answers);
    RehearsingDesk plain(book);
    RehearsingDesk rehearsing(book);
    // The higher the seed, the more happens after the last rehearsal.
    const Timestamp last = end + std::chrono::seconds{2} - std::chrono::seconds{seed * seed};
    for (const sim::Arrival& arrival : sim::Deliver(session, seed, faults[seed]).arrivals) {
      const bool rehearses = arrival.time < last && arrival.time > last - std::chrono::seconds{4};
      if (rehearses) rehearsing.Rehearse(end);
      for (RehearsingDesk* const desk : {&plain, &rehearsing}) {
        desk->Take({arrival});
        desk->path.tracker.Preview(arrival.time, false);
        desk->Publish();
      }
    }
    EXPECT_EQ(rehearsing.lines, plain.lines) << seed;
    found += rehearsing.found;
  }
  EXPECT_GT(found, 50U);
}

TEST(Rehearsals, AreUsedOnlyForWhatHasTheSameInputs) {
  using Change = std::function<void(RehearsingDesk&, Script&)>;
  const std::vector<std::pair<Change, std::size_t>> cases{
      {[](RehearsingDesk& /*unused*/, Script& /*unused*/) {}, 6},
      {[](RehearsingDesk& /*unused*/, Script& script) {
         script.Trade("6EH6", "08:59:59", "1.0840");
       },
       5},
      {[](RehearsingDesk& /*unused*/, Script& script) {
         script.Trade("6EH6", "08:59:59", "1.0860", 1'000);
       },
       1},
      {[](RehearsingDesk& desk, Script& /*unused*/) { desk.control.SetSpotRates(nullptr); }, 5},
      {[](RehearsingDesk& desk, Script& /*unused*/) {
         desk.Hold(kRehearsedBook + "c,EUU,2026-03-06,put,1.0900,1\n");
       },
       2},
  };
  for (const auto& [change, expected] : cases) {
    RehearsingDesk plain(kRehearsedBook);
    RehearsingDesk rehearsing(kRehearsedBook);
    for (RehearsingDesk* const desk : {&plain, &rehearsing}) {
      Script script;
      script.Open({"6EH6", "6BH6"}).Trades("6EH6", "08:59:01", 20, "1.0840").Pass("08:59:02");
      desk->Take(std::exchange(script.arrivals, {}));
      if (desk == &rehearsing) desk->Rehearse(script.At("09:00:00"));
      EXPECT_TRUE(desk->lines.empty());
      change(*desk, script);
      desk->Take(script.Pass("09:00:00").Pass("09:00:00.1").arrivals);
      desk->Publish();
    }
    EXPECT_EQ(rehearsing.lines, plain.lines);
    EXPECT_EQ(rehearsing.found, expected) << Join(rehearsing.lines, "\n");
  }
}

TEST(ProvisionalResults, GiveWayToAWindowThatClosesAndFinalOnesNeverDo) {
  RehearsingDesk desk(kRehearsedBook);
  Script script;
  script.Open({"6EH6"}).Trades("6EH6", "08:59:01", 20, "1.0840").Pass("08:59:02");
  desk.Take(std::exchange(script.arrivals, {}));
  desk.path.tracker.Preview(script.At("08:59:03"), true);
  desk.Publish();

  desk.lines.clear();
  desk.closes_at_line = 2;
  desk.path.tracker.Preview(script.At("09:00:00"), true);
  desk.Publish();
  ASSERT_EQ(desk.lines.size(), 2U) << "the fixing, and one of the two decisions";
  EXPECT_HAS(desk.lines.back(), R"("status":"provisional")");
  EXPECT_TRUE(desk.control.IsDue());

  desk.lines.clear();
  desk.Take(script.Pass("09:00:00").Pass("09:00:00.1").arrivals);
  desk.Publish();
  ASSERT_EQ(desk.lines.size(), 5U) << "the fixing, both hedges and both decisions";
  EXPECT_HAS(desk.lines.back(), R"("status":"final")");
  EXPECT_FALSE(desk.control.IsDue());
}

TEST(ProvisionalResults, ThatWereGivenUpLeaveNoStaleDecision) {
  RehearsingDesk desk(kRehearsedBook);
  Script script;
  script.Open({"6EH6"}).Trades("6EH6", "08:59:01", 20, "1.0840").Pass("08:59:02");
  const auto publish = [&] {
    desk.lines.clear();
    desk.Take(std::exchange(script.arrivals, {}));
    desk.path.tracker.Preview(script.At("09:00:00"), true);
    desk.Publish();
    return desk.lines;
  };
  ASSERT_EQ(publish().size(), 5U);

  script.Trade("6EH6", "08:59:03", "1.0880", 100);
  desk.closes_at_line = 3;
  ASSERT_EQ(publish().size(), desk.closes_at_line);
  desk.closes_at_line = 0;
  desk.has_closed = false;

  script.Trade("6EH6", "08:59:04", "1.0800", 100);
  EXPECT_EQ(publish().size(), 3U) << "the fixing, and both decisions as they were at first";
}

}  // namespace
}  // namespace fxfix::test
