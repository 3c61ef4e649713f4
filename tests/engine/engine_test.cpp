#include <algorithm>
#include <limits>

#include "host/engine/cpu/cpu_engine.hpp"
#include "host/engine/engines.hpp"
#include "host/engine/event.hpp"
#include "host/engine/selftest/streams.hpp"
#include "tests/engine/reference_sums.hpp"
#include "tests/support/checks.hpp"
#include "tests/support/scratch.hpp"

namespace fxfix::test {
namespace {

using Limits = std::numeric_limits<std::int64_t>;
using std::chrono::seconds;

constexpr Window kMinute{Timestamp{seconds{1'000}}, Timestamp{seconds{1'060}}};
constexpr Slot kSlot{7};

std::vector<SlotSums> RunEngine(EngineKind kind, const std::vector<Event>& events) {
  std::vector<SlotSums> results(CountReads(events));
  // `make hil` sets this to a real card's xclbin.
  const auto engine = MakeEngine(kind, {FromEnvironment("FXFIX_XCLBIN")});
  engine->Process(events, results);
  // After a failure the CPU answers instead, so the sums alone would not show it.
  if (const auto failure = engine->Failure()) ADD_FAILURE() << Describe(*failure);
  return results;
}

class EachEngine : public testing::TestWithParam<EngineKind> {
 protected:
  void SetUp() override {
    if (GetParam() != EngineKind::kCpu) NEEDS(Feature::kVerilator);
    if (GetParam() == EngineKind::kXrt) NEEDS(Feature::kXrt);
  }

  static SlotSums After(std::vector<Event> events, Timestamp as_of = kMinute.end) {
    events.insert(events.begin(), OpenEvent(kSlot, kMinute));
    events.push_back(ReadEvent(kSlot, as_of));
    return RunEngine(GetParam(), events).back();
  }
  static Event Traded(Timestamp time, std::int64_t price, std::int32_t size) {
    return TradeEvent(kSlot, {time, {price}, size, 2});
  }
  static Event Quoted(Duration offset, std::int64_t bid, std::int64_t ask) {
    return QuoteEvent(kSlot, kMinute.start + offset, {{bid}, {ask}});
  }
};

INSTANTIATE_TEST_SUITE_P(Engines, EachEngine,
                         testing::Values(EngineKind::kCpu, EngineKind::kRtl, EngineKind::kXrt),
                         [](const auto& which) { return std::string(NameOf(which.param)); });

TEST_P(EachEngine, ClipsTradesToTheWindowByTheNanosecond) {
  const SlotSums sums =
      After({Traded(kMinute.start - Duration{1}, 1, 1), Traded(kMinute.start, 10, 2),
             Traded(kMinute.end - Duration{1}, 100, 4), Traded(kMinute.end, 1'000, 8)});
  EXPECT_EQ(sums, (SlotSums{.notional = 420, .volume = 6, .trades = 2, .fills = 4, .slot = kSlot}));
}

TEST_P(EachEngine, WeighsEachQuoteByItsTimeInTheWindow) {
  const SlotSums sums =
      After({Quoted(seconds{-5}, 10, 12), Quoted(std::chrono::milliseconds{10'500}, 20, kNoPrice),
             Quoted(seconds{20}, 30, 30), Quoted(seconds{50}, 40, 42), Quoted(seconds{70}, 1, 2)},
            kMaxTime);
  EXPECT_EQ(sums, (SlotSums{.twice_mid_by_time = 22 * 10'500'000'000 + 82 * 10'000'000'000,
                            .twice_mid_by_quote = 22 + 82,
                            .twice_mid_by_second = 22 * 11 + 82 * 10,
                            .quoted_ns = 20'500'000'000,
                            .quotes = 2,
                            .seconds = 21,
                            .slot = kSlot}));
}

TEST_P(EachEngine, AgreesWithTheReferenceSums) {
  const std::vector events = SeededStream(3, false, 2'000, 4);
  EXPECT_TRUE(RunEngine(GetParam(), events) == ReferenceSums(events));
}

TEST_P(EachEngine, IsUnchangedByARead) {
  const Event quote = Quoted(seconds{1}, 10, 12);
  EXPECT_EQ(After({quote}, kMinute.start + seconds{3}).quoted_ns, 2'000'000'000);
  EXPECT_EQ(After({quote, ReadEvent(kSlot, kMinute.start + seconds{3})}), After({quote}));
}

TEST_P(EachEngine, KeepsAnOverflowUntilTheSlotIsOpenedAgain) {
  Event huge = Traded(kMinute.start, 1, 1);
  huge.second = Limits::max();
  Event back = huge;
  back.kind = EventKind::kRetract;
  EXPECT_EQ(After({huge}).faults, 0);
  EXPECT_EQ(After({huge, huge, back}).faults, kFaultOverflow);
  EXPECT_EQ(After({huge, huge, OpenEvent(kSlot, kMinute)}), SlotSums{.slot = kSlot});
}

TEST_P(EachEngine, KeepsAllItsSlotsApart) {
  std::vector<Event> events;
  for (std::size_t i = 0; i < kSlotCount; ++i)
    events.push_back(OpenEvent(static_cast<Slot>(i), kMinute));
  for (std::size_t i = 0; i < kSlotCount; ++i)
    events.push_back(TradeEvent(static_cast<Slot>(i), {kMinute.start, {3}, static_cast<int>(i)}));
  for (std::size_t i = 0; i < kSlotCount; ++i)
    events.push_back(ReadEvent(static_cast<Slot>(i), kMinute.end));
  const auto results = RunEngine(GetParam(), events);
  for (std::size_t i = 0; i < kSlotCount; ++i) EXPECT_EQ(results[i].notional, Int128{3} * i);
}

TEST(Verification, FailsLoudlyWhenTheEnginesDiffer) {
  class OffByOne final : public Engine {
   public:
    void Process(std::span<const Event> events, std::span<SlotSums> results) noexcept override {
      engine_.Process(events, results);
      for (SlotSums& sums : results) ++sums.volume;
    }

   private:
    CpuEngine engine_;
  };
  Engines engines({}, MakeEngine(EngineKind::kCpu), std::make_unique<OffByOne>());
  SlotSums sums;
  engines.Active().Process(std::array{OpenEvent(kSlot, kMinute), ReadEvent(kSlot, kMinute.end)},
                           {&sums, 1});
  EXPECT_ERROR(engines.RequireAgreement(), "VERIFICATION FAILED");
  EXPECT_ERROR(engines.RequireAgreement(), "slot 7: volume is 0 against 1");
}

}  // namespace
}  // namespace fxfix::test
