#include <set>

#include "sim/exchange/lines.hpp"
#include "sim/exchange/load.hpp"
#include "tests/support/allocations.hpp"
#include "tests/support/script.hpp"

namespace fxfix::test {
namespace {

void ExpectAnswers(const PlayResult& played, const std::vector<sim::Answer>& answers) {
  ASSERT_FALSE(answers.empty());
  for (const sim::Answer& answer : answers) {
    const std::string_view symbol = answer.symbol.View();
    SCOPED_TRACE(symbol);
    EXPECT_EQ(played.Brief(symbol),
              fmt::format("final {} {}", answer.tier, answer.price.ToString()));
    EXPECT_EQ(played[symbol].unrounded, answer.unrounded);
    EXPECT_EQ(played[symbol].trades, answer.trades);
    EXPECT_EQ(played[symbol].volume, answer.volume);
  }
}

TEST(SimulatedExchange, GetsTheReferenceAnswersFromBothEngines) {
  const std::array dates{"2026-03-06", "2026-03-13", "2020-04-20", "2020-04-17",
                         "2019-06-10", "2019-06-07", "2016-08-08", "2026-07-01"};
  std::set<std::pair<int, Method>> tiers;
  for (std::uint64_t seed = 0; seed < dates.size(); ++seed) {
    SCOPED_TRACE(seed);
    const sim::Session session = sim::Simulate(BuiltIn(), {.seed = seed,
                                                           .date = Day(dates[seed]),
                                                           .lead = std::chrono::seconds{5},
                                                           .tail = std::chrono::seconds{4},
                                                           .pace_per_cent = 60});
    const PlayResult played = Play(
        sim::Deliver(session, seed),
        {.spot = SimulatedSpot(), .engine = {EngineKind::kCpu, IsBuiltIn(Feature::kVerilator)}});
    ExpectAnswers(played, session.answers);
    EXPECT_EQ(played.fixings.size(), session.answers.size());
    for (const Fixing& fixing : played.fixings) {
      EXPECT_EQ(fixing.published, fixing.price);
      tiers.emplace(fixing.tier.value(), fixing.method);
    }
  }
  EXPECT_EQ(tiers.size(), 4U) << "vwap, midpoint, and synthetic as tier 2 and as tier 3";
}

TEST(SimulatedExchange, GetsTheReferenceAnswersUnderLoad) {
  for (const sim::LoadShape shape : {sim::LoadShape::kWindow, sim::LoadShape::kDay}) {
    std::vector<sim::Arrival> arrivals;
    const auto answers =
        sim::SimulateLoad(BuiltIn(), {}, {.packets = 20'000, .shape = shape},
                          [&](const sim::Arrival& arrival) { arrivals.push_back(arrival); });
    const PlayResult played = Play(arrivals, {.spot = SimulatedSpot()});
    ExpectAnswers(played, answers);
    EXPECT_EQ(played.counters.packets, 20'000U);
  }
}

TEST(SimulatedExchange, RepeatsItselfForASeed) {
  const auto bytes = [](std::uint64_t seed) {
    return Contents(Scratch().Capture(
        "a.pcap",
        sim::Deliver(sim::Simulate(BuiltIn(), {.seed = seed, .pace_per_cent = 5}), seed)));
  };
  EXPECT_TRUE(bytes(3) == bytes(3));
  EXPECT_FALSE(bytes(3) == bytes(4));
}

TEST(PacketPath, AllocatesNothing) {
  auto arrivals = sim::Deliver(sim::Simulate(BuiltIn(), {.pace_per_cent = 50}), 1);
  // Losses on one line and on both, and damage, so that the rare paths run too.
  for (std::size_t i = 100; i + 8 < arrivals.size(); i += 997) {
    for (std::size_t j = 0; j < i % 8; ++j) arrivals[i + j].payload.resize(20);
  }
  std::vector<sim::Buffer> buffers;
  std::vector<Frame> frames;
  buffers.reserve(arrivals.size());
  frames.reserve(arrivals.size());
  for (const sim::Arrival& arrival : arrivals)
    frames.push_back({buffers.emplace_back(MakeFrame(arrival.destination, arrival.payload))});

  Calendar calendar(BuiltIn());
  ControlPath control(calendar);
  Engines engines({EngineKind::kCpu, IsBuiltIn(Feature::kVerilator)});
  const std::uint64_t before_setting_up = AllocationsSoFar();
  PacketPath path(calendar, engines.Active(), {});
  const std::uint64_t before = AllocationsSoFar();
  path.Accept(frames);
  EXPECT_EQ(AllocationsSoFar() - before, 0U);

  EXPECT_GT(before, before_setting_up) << "the counter must count";
  EXPECT_GT(path.feed.Counters().lost, 0U);
  EXPECT_TRUE(control.Collect(path.tracker));
  EXPECT_EQ(control.Price().fixings.size(), 13U);
}

}  // namespace
}  // namespace fxfix::test
