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
  EXPECT_FALSE(must_be_final) << answer.symbol.View() << ": " << received.back()["notes"]
                              << "\nTCP replay:\n"
                              << rig.EventLines(Topic::kRecovery, "",
                                                {"first", "last", "received", "failure"});
  EXPECT_TRUE(received.back()["status"] == "indicative" || !received.back()["notes"].empty())
      << "anything less than final says why";
}

void ExpectCountersToAddUp(const SentEvent& status) {
  std::uint64_t fated = 0;
  for (const FrameFate& fate : kFrameFates) fated += std::stoull(status[fate.name]);
  EXPECT_EQ(std::to_string(fated), status["frames"]);
}

void ExpectEnginesToAgree(const Rig& rig) {
  for (const char* const alarm : {"engines_differ", "card_failed"})
    EXPECT_EQ(rig.EventLines(Topic::kAlarm, alarm, {"state"}), "") << alarm;
}

void ExpectEvidenceToGiveResults(const ResultUpdate& update) {
  static const auto kEngine = MakeEngine(EngineKind::kCpu);
  for (const FixingRecord& record : update.records()) {
    if (record.fixing.IsUnderWay() || !update.HasChanged(record.fixing)) continue;
    EXPECT_EQ(Join(Audit(record, *kEngine), "; "), "");
  }
}

struct Tally {
  int must_be_final = 0;
  int recovered = 0;
  int not_final = 0;
  int disputed = 0;
  int restarted = 0;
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
  // Faults of content come only with odd seeds, and have their own generator, so that they leave
  // the others as they are.
  Random for_content(seed * 7 + 2);
  const bool has_any = seed % 2 != 0;
  for (const std::string_view name : NamesOf(sim::Fault{})) {
    const sim::Fault fault = *TryParseName<sim::Fault>(name);
    if (fault <= sim::kLastUsualFault ? random.OneIn(odds) : has_any && for_content.OneIn(2))
      scenario.faults.insert(fault);
  }
  return scenario;
}

// One seed's market, faults and mishaps.
class FaultRun {
 public:
  explicit FaultRun(std::uint64_t seed, EngineChoice engine = {})
      : engine_(std::move(engine)),
        random_(seed * 7 + 1),
        scenario_(ScenarioOf(random_, seed)),
        session_(sim::Simulate(BuiltIn(), scenario_)),
        delivery_(sim::Deliver(session_, seed, scenario_.faults)) {
    using enum sim::ReplayBehaviour;
    constexpr std::array kBehaviours{kNormal, kRestamps, kNewSchema, kBusy, kHangsUp};
    server_ = {&session_, kBehaviours.at(random_.Between<std::size_t>(0, kBehaviours.size() - 1))};
    has_replay_ = !random_.OneIn(3);
    server_.delay = milliseconds{random_.Between(1, 250)};
    server_recovers_ = random_.OneIn(2);
    if (seed % 11 != 0) return;
    // A kill may lose the only copy that shows a silent flip, so then it comes after all of them.
    const Timestamp first = delivery_.arrivals.front().time;
    const Timestamp last = delivery_.arrivals.back().time;
    const bool is_at_end = delivery_.silent_flips != 0 || random_.OneIn(8);
    killed_ = is_at_end ? last + seconds{5}
                        : first + Duration{random_.Between<std::int64_t>(
                                      0, (session_.window.end + scenario_.tail - first).count())};
    downtime_ = milliseconds{random_.Between(0, 300)};
  }

  [[nodiscard]] std::string Describe() const {
    std::string faults;
    for (const sim::Fault fault : scenario_.faults) faults += fmt::format(" {}", NameOf(fault));
    return fmt::format(
        "repeat with `make faults SEED={} RUNS=1{}`; faults:{}; replay: {}, behaviour {}, "
        "recovers: "
        "{}; killed at {}",
        scenario_.seed, engine_.TakesPackets() ? " OFFLOAD=packets" : "", faults, has_replay_,
        static_cast<int>(server_.behaviour), server_recovers_,
        killed_ ? FormatUtc(*killed_) : "no time");
  }

  void PlayLive(const std::string& spot_path, Tally& tally) {
    Settings settings = SimulatedSettings(has_replay_);
    settings.engine = engine_;
    settings.fixing.spot = spot_path;
    settings.fixing.selection = Selected();
    settings.publish.indicative_period = milliseconds{700};
    std::optional<Scratch> folder;
    Timestamp start = delivery_.arrivals.front().time - milliseconds{1};
    if (killed_) {
      settings.journal = JournalOptions{.folder = folder.emplace().Path("journal")};
      Rig first(settings, start);
      first.server = server_;
      first.Play(delivery_.arrivals, *killed_);
      for (const sim::Answer& answer : session_.answers)
        ExpectFinalsAreRight(first, answer, false, delivery_.silent_flips != 0);
      ExpectEnginesToAgree(first);
      start = *killed_ + downtime_;
      ++tally.restarted;
    }
    FunctionSink audit(ExpectEvidenceToGiveResults);
    Rig rig(settings, start);
    rig.server = server_;
    rig.AddSink(audit);
    rig.played = static_cast<std::size_t>(
        std::ranges::upper_bound(delivery_.arrivals, start, {}, &sim::Arrival::time) -
        delivery_.arrivals.begin());
    const Timestamp end = std::max(start, delivery_.arrivals.back().time);
    rig.Play(delivery_.arrivals, end + seconds{1});
    if (server_recovers_)
      rig.server.behaviour = std::min(server_.behaviour, sim::ReplayBehaviour::kNewSchema);
    rig.tick = milliseconds{50};
    rig.Play(delivery_.arrivals, end + seconds{6});
    CheckLive(rig, tally);
  }

  // A capture of the same packets, which has no clock and no TCP replay.
  void PlayCapture(const SpotRates& spot) const {
    const PlayResult played = Play(
        delivery_.arrivals, {.spot = spot, .engine = engine_, .path = {.selection = Selected()}});
    for (const sim::Answer& answer : session_.answers) {
      const auto found = std::ranges::find(played.fixings, answer.symbol, &Fixing::symbol);
      if (found == played.fixings.end() && !MayBeFinal()) continue;
      const Fixing& fixing = played[answer.symbol.View()];
      if (fixing.status != Status::kFinal) {
        EXPECT_FALSE(MayBeFinal() && delivery_.lost == 0)
            << "in replay, " << fixing.symbol.View() << ": " << Join(NotesOf(fixing.reasons), "; ");
        continue;
      }
      EXPECT_EQ(Exactly({{},
                         *fixing.tier,
                         {},
                         *fixing.price,
                         *fixing.unrounded,
                         *fixing.trades,
                         *fixing.volume}),
                Exactly(answer))
          << "in replay, " << fixing.symbol.View();
    }
  }

  // Each arrival, with its times in milliseconds from the window's start.
  void PrintArrivals() const {
    const auto shown = [&](Timestamp time) {
      return std::chrono::floor<milliseconds>(time - session_.window.start).count();
    };
    for (const sim::Arrival& arrival : delivery_.arrivals) {
      Packet packet;
      const Defect defect = CheckPacket(arrival.payload, packet).defect;
      const auto is_it = [&](const sim::SentPacket& sent) {
        return sent.payload == arrival.payload;
      };
      fmt::print("{} {}: packet {}, sent {}, event {}, {}; {}\n", shown(arrival.time),
                 FormatEndpoint(arrival.destination), packet.number, shown(packet.sent),
                 packet.HasEvents() ? std::to_string(shown(packet.first_event)) : "none",
                 std::ranges::any_of(session_.packets, is_it) ? "as sent" : "corrupted",
                 fxfix::Describe(defect));
    }
  }

 private:
  [[nodiscard]] Selection Selected() const {
    const auto of_day = [](Timestamp time) {
      return std::chrono::floor<seconds>(BuiltIn().chicago.TimeOf(time));
    };
    return {.window = ClockSpan{of_day(session_.window.start), of_day(session_.window.end)}};
  }

  // A snapshot must come between a join and the window.
  [[nodiscard]] bool IsEarly(Timestamp joined) const {
    return joined + scenario_.loop_period + milliseconds{50} < session_.window.start;
  }
  [[nodiscard]] bool MayBeFinal() const {
    return delivery_.silent_flips == 0 && IsEarly(delivery_.joined);
  }

  void CheckLive(Rig& rig, Tally& tally) const {
    // Until a checksum has passed after the restart, one that fails means nothing.
    const bool may_use_flip = killed_ && scenario_.faults.contains(sim::Fault::kBitFlip);
    // A wild number or a reset in a gap that was given up looks like a contradiction, which no
    // later answer mends.
    const bool is_too_late = server_.behaviour != rig.server.behaviour &&
                             (scenario_.faults.contains(sim::Fault::kWild) ||
                              scenario_.faults.contains(sim::Fault::kReset));
    const bool can_fetch =
        !is_too_late && has_replay_ && rig.server.behaviour <= sim::ReplayBehaviour::kNewSchema;
    // A journal lacks the snapshots that came before the join was confirmed, or during the restart.
    const bool needs_journal = killed_ || server_.behaviour != rig.server.behaviour;
    const bool has_book = !needs_journal || (IsEarly(delivery_.confirmed + milliseconds{400}) &&
                                             killed_.value_or(kMaxTime) > session_.window.start);
    const bool must_be_final = MayBeFinal() && !may_use_flip && has_book &&
                               (can_fetch || (delivery_.lost == 0 && !killed_));
    for (const sim::Answer& answer : session_.answers)
      ExpectFinalsAreRight(rig, answer, must_be_final, delivery_.silent_flips != 0 || may_use_flip);
    // A status has no RptSeq, so a hole that holds only a halt seems harmless and is not asked for
    // again.
    if (session_.halted && must_be_final && server_.behaviour == rig.server.behaviour &&
        !testing::Test::HasFailure()) {
      EXPECT_HAS(rig.Events(Topic::kFixing, session_.halted->View()).back()["note_codes"],
                 "halted");
    }
    const SentEvent status = rig.Stop();
    ExpectCountersToAddUp(status);
    ExpectEnginesToAgree(rig);
    EXPECT_EQ(rig.allocations, 0U);
    tally.must_be_final += must_be_final ? 1 : 0;
    tally.recovered += status["recovered"] != "0" ? 1 : 0;
    tally.disputed += status["differing"] != "0" ? 1 : 0;
    tally.not_final +=
        rig.EventLines(Topic::kFixing, "", {"status"}).find("incomplete") != std::string::npos ? 1
                                                                                               : 0;
  }

  EngineChoice engine_;
  Random random_;
  sim::Scenario scenario_;
  sim::Session session_;
  sim::Delivery delivery_;
  Rig::ReplayServer server_;
  bool has_replay_ = false;
  bool server_recovers_ = false;  // after the window, if it failed
  std::optional<Timestamp> killed_;
  Duration downtime_{};
};

TEST(Faults, NeverMakeAFinalFixingWrongNorKeepOneFromBeingFinal) {
  const std::uint64_t first = NumberFromEnvironment("FXFIX_FAULT_SEED", 1);
  const std::uint64_t runs = NumberFromEnvironment("FXFIX_FAULT_RUNS", 2'000);
  const Scratch scratch;
  const std::string spot_path = scratch.Write("spot.csv", sim::SpotCsv());
  const SpotRates spot = SimulatedSpot();
  Tally tally;
  for (std::uint64_t seed = first; seed < first + runs && !HasFailure(); ++seed) {
    FaultRun run(seed);
    SCOPED_TRACE(run.Describe());
    run.PlayLive(spot_path, tally);
    run.PlayCapture(spot);
    if (runs == 1 && HasFailure()) run.PrintArrivals();
  }
  fmt::print(
      "{} runs had to end final, {} used TCP replay, {} had copies that differed, {} were "
      "restarted, and {} gave an incomplete fixing\n",
      tally.must_be_final, tally.recovered, tally.disputed, tally.restarted, tally.not_final);
  if (runs < 100 || HasFailure()) return;
  EXPECT_GT(tally.recovered, runs / 20) << "the faults must bite";
  EXPECT_GT(tally.not_final, runs / 20);
  EXPECT_GT(tally.disputed, runs / 20);
  EXPECT_GT(tally.must_be_final, runs / 3);
}

// The same, on the RTL's own decoding, with every read held against the host's.
TEST(Faults, LeaveTheTwoDecodersInAgreement) {
  NEEDS(Feature::kVerilator);
  const std::uint64_t first = NumberFromEnvironment("FXFIX_FAULT_SEED", 1);
  const std::uint64_t runs = NumberFromEnvironment("FXFIX_FAULT_RUNS", 33);
  const Scratch scratch;
  const std::string spot_path = scratch.Write("spot.csv", sim::SpotCsv());
  const SpotRates spot = SimulatedSpot();
  Tally tally;
  for (std::uint64_t seed = first; seed < first + runs && !HasFailure(); ++seed) {
    FaultRun run(
        seed, {.kind = EngineKind::kRtl, .verify = true, .card = {.offload = Offload::kPackets}});
    SCOPED_TRACE(run.Describe());
    run.PlayLive(spot_path, tally);
    run.PlayCapture(spot);
  }
}

// Combinations that only one seed in many thousands has.
TEST(Faults, InRareCombinations) {
  constexpr std::array kSeeds{
      780'312U,  // a packet whose corrupt number lies in a gap that TCP replay is filling
      7'349U,    // a flipped bit in the time of a resent message
      38'561U,   // two corrupt numbers that look like a restart
      39'787U,   // wrong heartbeats, and copies of them with corrupt numbers
      73'271U,   // wrong heartbeats as the first packets after a kill
      81'307U,   // wrong heartbeats that come late, after TCP replay has restamped them
      167'227U,  // wrong heartbeats right after a gap that TCP replay fills
      234'718U,  // the last event's copy, with a number far ahead
      243'997U,  // wrong heartbeats before a gap that is filled only after the window
      268'564U,  // the slower line's copy, with a corrupt number that is the next one
      378'489U,  // wrong heartbeats between two gaps
      831'176U,  // a lost reset, after which the only instrument's RptSeq matches by chance
      904'383U,  // the same, just after a late join
  };
  const Scratch scratch;
  const std::string spot_path = scratch.Write("spot.csv", sim::SpotCsv());
  Tally tally;
  for (const std::uint64_t seed : kSeeds) {
    FaultRun run(seed);
    SCOPED_TRACE(run.Describe());
    run.PlayLive(spot_path, tally);
    run.PlayCapture(SimulatedSpot());
  }
  EXPECT_GE(tally.must_be_final, 3);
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
