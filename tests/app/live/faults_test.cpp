#include "host/base/values/random.hpp"
#include "host/record/store/audit.hpp"
#include "sim/exchange/desk_files.hpp"
#include "sim/exchange/lines.hpp"
#include "tests/support/rig.hpp"

namespace fxfix::test {
namespace {

using std::chrono::milliseconds;
using std::chrono::seconds;

std::string Exactly(const sim::Answer& answer) {
  return fmt::format("{} {} {} {} {}", answer.tier, answer.price.ToString(),
                     answer.unrounded.ToString(), answer.trades, answer.volume);
}

// Every fixing ever reported as final is right, or with `may_retract` the last one. With
// `must_be_final`, the last status is final.
void ExpectFinalsAreRight(const Rig& rig, const sim::Answer& answer, bool must_be_final,
                          bool may_retract = false) {
  const auto received = rig.Events(Topic::kFixing, answer.symbol.View());
  for (const SentEvent& sent : received) {
    if (sent["status"] != "final" || (may_retract && &sent != &received.back())) continue;
    EXPECT_EQ(fmt::format("{} {} {} {} {}", sent["tier"], sent["price"], sent["unrounded"],
                          sent["trades"], sent["volume"]),
              Exactly(answer))
        << answer.symbol.View();
  }
  ASSERT_TRUE(!must_be_final || !received.empty()) << answer.symbol.View();
  if (received.empty() || received.back()["status"] == "final") return;
  EXPECT_FALSE(must_be_final) << answer.symbol.View() << ": " << received.back()["notes"];
  EXPECT_NE(received.back()["notes"], "") << "anything less than final says why";
}

void ExpectCountersToAddUp(const SentEvent& status) {
  std::uint64_t fated = 0;
  for (const FrameFate& fate : kFrameFates) fated += std::stoull(status[fate.name]);
  EXPECT_EQ(std::to_string(fated), status["frames"]);
}

void ExpectEvidenceToGiveResults(const ResultUpdate& update) {
  static const auto kEngine = MakeEngine(EngineKind::kCpu);
  for (const FixingRecord& record : update.records()) {
    if (record.fixing.IsUnderWay()) continue;
    EXPECT_EQ(Join(Audit(record, *kEngine), "; "), "");
  }
}

struct Tally {
  int must_be_final = 0;
  int recovered = 0;
  int not_final = 0;
};

sim::Scenario ScenarioOf(Random& random, std::uint64_t seed) {
  // In 2016 three trades made a first tier, so short windows reach it too.
  const Date date = Day(random.OneIn(2) ? "2016-08-08" : "2026-03-06");
  const Timestamp start = BuiltIn().chicago.At(date, std::chrono::hours{9});
  sim::Scenario scenario{.seed = seed,
                         .date = date,
                         .window = Window{start, start + seconds{random.Between(1, 2)}},
                         .lead = milliseconds{900},
                         .tail = milliseconds{400},
                         .pairs = random.Between<std::size_t>(1, 8),
                         .pace_per_cent = random.Between(10, 200),
                         .loop_period = milliseconds{150}};
  const int odds = random.Between(2, 6);
  // Faults of content come in half of the runs, and have their own generator, so that they leave
  // the others as they are.
  Random for_content(seed * 7 + 2);
  const bool has_any = for_content.OneIn(2);
  for (const std::string_view name : NamesOf(sim::Fault{})) {
    const sim::Fault fault = *TryParseName<sim::Fault>(name);
    if (fault <= sim::kLastUsualFault ? random.OneIn(odds) : has_any && for_content.OneIn(2))
      scenario.faults.insert(fault);
  }
  return scenario;
}

void RunWithFaults(std::uint64_t seed, const std::string& spot_path, const SpotRates& spot,
                   Tally& tally) {
  Random random(seed * 7 + 1);
  const sim::Scenario scenario = ScenarioOf(random, seed);
  const sim::Session session = sim::Simulate(BuiltIn(), scenario);
  const sim::Delivery delivery = sim::Deliver(session, seed, scenario.faults);
  constexpr std::array kBehaviours{sim::ReplayBehaviour::kNormal, sim::ReplayBehaviour::kRestamps,
                                   sim::ReplayBehaviour::kNewSchema, sim::ReplayBehaviour::kBusy,
                                   sim::ReplayBehaviour::kHangsUp};
  const sim::ReplayBehaviour behaviour =
      kBehaviours.at(random.Between<std::size_t>(0, kBehaviours.size() - 1));
  const bool has_replay = !random.OneIn(3);
  std::string faults;
  for (const sim::Fault fault : scenario.faults) faults += fmt::format(" {}", NameOf(fault));
  SCOPED_TRACE(
      fmt::format("repeat with `make faults SEED={} RUNS=1`; faults:{}; replay: {}, mood {}", seed,
                  faults, has_replay, static_cast<int>(behaviour)));

  const auto of_day = [](Timestamp time) {
    return std::chrono::floor<seconds>(BuiltIn().chicago.TimeOf(time));
  };
  Settings settings = SimulatedSettings(has_replay);
  settings.fixing.spot = spot_path;
  settings.fixing.selection.window = {of_day(session.window.start), of_day(session.window.end)};
  settings.publish.indicative_period = milliseconds{700};
  Rig rig(settings, delivery.arrivals.front().time - milliseconds{1});
  rig.server = {&session, behaviour, milliseconds{random.Between(1, 250)}};
  FunctionSink audit(ExpectEvidenceToGiveResults);
  rig.AddSink(audit);
  rig.Play(delivery.arrivals, delivery.arrivals.back().time + seconds{has_replay ? 6 : 1});

  // After a late join, a snapshot must come before the window does.
  const bool may_be_final =
      delivery.silent_flips == 0 &&
      delivery.joined + scenario.loop_period + milliseconds{50} < session.window.start;
  const bool must_be_final =
      may_be_final &&
      (delivery.lost == 0 || (has_replay && behaviour <= sim::ReplayBehaviour::kNewSchema));
  for (const sim::Answer& answer : session.answers)
    ExpectFinalsAreRight(rig, answer, must_be_final, delivery.silent_flips != 0);
  if (session.halted && must_be_final) {
    EXPECT_HAS(rig.Events(Topic::kFixing, session.halted->View()).back()["note_codes"], "halted");
  }
  const SentEvent status = rig.Stop();
  ExpectCountersToAddUp(status);
  EXPECT_EQ(rig.allocations, 0U);
  tally.must_be_final += must_be_final ? 1 : 0;
  tally.recovered += status["recovered"] != "0" ? 1 : 0;
  tally.not_final +=
      rig.EventLines(Topic::kFixing, "", {"status"}).find("incomplete") != std::string::npos ? 1
                                                                                             : 0;

  // A capture of the same packets, which has no clock and no TCP replay.
  const PlayResult played =
      Play(delivery.arrivals, {.spot = spot, .path = {.selection = settings.fixing.selection}});
  for (const sim::Answer& answer : session.answers) {
    const Fixing& fixing = played[answer.symbol.View()];
    if (fixing.status != Status::kFinal) {
      EXPECT_FALSE(may_be_final && delivery.lost == 0)
          << "in replay, " << answer.symbol.View() << ": " << Join(NotesOf(fixing.reasons), "; ");
    } else {
      EXPECT_EQ(Exactly({{},
                         *fixing.tier,
                         {},
                         *fixing.price,
                         *fixing.unrounded,
                         *fixing.trades,
                         *fixing.volume}),
                Exactly(answer));
    }
  }
}

TEST(Faults, NeverMakeAFinalFixingWrongNorKeepOneFromBeingFinal) {
  const std::uint64_t first = NumberFromEnvironment("FXFIX_FAULT_SEED", 1);
  const std::uint64_t runs = NumberFromEnvironment("FXFIX_FAULT_RUNS", 2'000);
  const Scratch scratch;
  const std::string spot_path = scratch.Write("spot.csv", sim::SpotCsv());
  const SpotRates spot = SimulatedSpot();
  Tally tally;
  for (std::uint64_t seed = first; seed < first + runs && !HasFailure(); ++seed)
    RunWithFaults(seed, spot_path, spot, tally);
  fmt::print("{} runs had the data, {} used TCP replay, and {} gave an incomplete fixing\n",
             tally.must_be_final, tally.recovered, tally.not_final);
  if (runs < 100 || HasFailure()) return;
  EXPECT_GT(tally.recovered, runs / 20) << "the faults must bite";
  EXPECT_GT(tally.not_final, runs / 20);
}

TEST(Faults, AtEveryPositionOfAShortCapture) {
  const Timestamp start = BuiltIn().chicago.At(Day("2016-08-08"), std::chrono::hours{9});
  const sim::Session session =
      sim::Simulate(BuiltIn(), {.seed = 5,
                                .date = Day("2016-08-08"),
                                .window = Window{start, start + seconds{1}},
                                .lead = milliseconds{300},
                                .tail = milliseconds{100},
                                .pairs = 2,
                                .pace_per_cent = 40,
                                .loop_period = milliseconds{100}});
  std::vector<sim::Arrival> line = sim::Deliver(session, 1);
  std::erase_if(line,
                [](const sim::Arrival& arrival) { return arrival.destination.port >= 15'000; });
  const auto expect = [&](const std::vector<sim::Arrival>& arrivals, bool has_replay,
                          bool must_be_final) {
    Settings settings = SimulatedSettings(has_replay);
    settings.fixing.selection.window = TryParseClockSpan("09:00:00-09:00:01");
    Rig rig(settings, line.front().time);
    rig.server = {&session};
    rig.Play(arrivals, line.back().time + seconds{1});
    for (const sim::Answer& answer : session.answers)
      ExpectFinalsAreRight(rig, answer, must_be_final);
    ExpectCountersToAddUp(rig.Stop());
  };
  for (auto at = line.begin(); at != line.end() && !HasFailure(); ++at) {
    SCOPED_TRACE(at - line.begin());
    std::vector<sim::Arrival> changed = line;
    changed.insert(changed.begin() + (at - line.begin()), *at);
    expect(changed, false, true);
    changed = line;
    changed.erase(changed.begin() + (at - line.begin()));
    expect(changed, false, false);
    expect(changed, true, true);
    expect({line.begin(), at}, true, false);
    expect({at, line.end()}, true, false);
  }
}

}  // namespace
}  // namespace fxfix::test
