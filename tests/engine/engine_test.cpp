#include <rapidcheck.h>

#include <algorithm>
#include <limits>

#include "host/core/event.hpp"
#include "host/core/random.hpp"
#include "host/engine/cpu_engine.hpp"
#include "host/pipeline/engines.hpp"
#include "sim/kernel/kernel_model.hpp"
#include "tests/engine/plain_sums.hpp"
#include "tests/support/checks.hpp"

namespace fxfix::test {
namespace {

using Limits = std::numeric_limits<std::int64_t>;
using std::chrono::seconds;

constexpr Window kMinute{Timestamp{seconds{1'000}}, Timestamp{seconds{1'060}}};
constexpr Slot kSlot{7};

std::size_t CountReads(std::span<const Event> events) {
  return static_cast<std::size_t>(
      std::count_if(events.begin(), events.end(),
                    [](const Event& event) { return event.kind == EventKind::kRead; }));
}

std::vector<SlotSums> RunEngine(EngineKind kind, const std::vector<Event>& events) {
  std::vector<SlotSums> results(CountReads(events));
  MakeEngine(kind)->Process(events, results);
  return results;
}

struct Pace {
  int idle_per_cent = 0;
  int stall_per_cent = 0;
  int seed = 1;
};

struct Clocked {
  std::vector<SlotSums> results;
  std::size_t clocks_to_send = 0;
};

Clocked RunKernel(const std::vector<Event>& events, const Pace& pace) {
  sim::KernelModel kernel(pace.seed);
  Random random(static_cast<std::uint64_t>(pace.seed));
  Clocked run;
  const std::size_t reads = CountReads(events);
  bool offering = false;
  for (std::size_t sent = 0, clocks = 1; sent < events.size() || run.results.size() < reads;
       ++clocks) {
    if (clocks > 1'000 * (events.size() + 1)) throw Error("the kernel hangs");
    offering = sent < events.size() && (offering || !random.PerCent(pace.idle_per_cent));
    const auto moved =
        kernel.Clock(offering ? &events[sent] : nullptr, !random.PerCent(pace.stall_per_cent));
    if (moved.result) run.results.push_back(*moved.result);
    if (moved.event && ++sent == events.size()) run.clocks_to_send = clocks;
    offering = offering && !moved.event;
  }
  EXPECT_FALSE(kernel.Rejected());
  return run;
}

// Streams that a market could give, or with `wild` any bits at all. Both favour the edges.
class StreamMaker {
 public:
  StreamMaker(std::uint64_t seed, bool wild) : random_(seed), wild_(wild) {}

  std::vector<Event> Make(std::size_t length, std::size_t slot_count) {
    std::vector<Event> opens;
    for (std::size_t i = 0; i < slot_count; ++i)
      opens.push_back(Open(static_cast<Slot>((i * 73 + 511) % kSlotCount)));
    std::vector<Event> events = opens;
    std::vector<std::int64_t> clocks(slot_count, Limits::min());
    for (std::size_t index = 0; length > 0; --length) {
      if (random_.OneIn(3))
        index = random_.Between<std::size_t>(0, slot_count - 1);  // else a run on one slot
      if (random_.OneIn(60)) {
        events.push_back(opens[index] = Open(opens[index].slot));
        clocks[index] = Limits::min();
        continue;
      }
      Event event = Any(opens[index], clocks[index]);
      if (event.kind == EventKind::kQuote) clocks[index] = event.time_ns;
      events.push_back(event);
    }
    for (const Event& open : opens)
      events.push_back({.time_ns = Limits::max(), .slot = open.slot, .kind = EventKind::kRead});
    return events;
  }

 private:
  std::int64_t OneOf(std::initializer_list<std::int64_t> values) {
    return values.begin()[random_.Between<std::size_t>(0, values.size() - 1)];
  }

  std::int64_t Bits() {
    const std::int64_t power = std::int64_t{1} << random_.Between(0, 62);
    return OneOf({0, -1, Limits::max(), Limits::max() - 1, Limits::min(), power, power - 1, -power,
                  random_.Between(Limits::min(), Limits::max()), random_.Between(-power, power)});
  }

  Event Open(Slot slot) {
    const std::int64_t length =
        OneOf({60'000'000'000, 30'000'000'000, 2'500'000'000, 1, 0, kMaxWindowNs});
    return {wild_ ? Bits() : 1'772'809'140'000'000'000, length, 0, 0, slot, EventKind::kOpen};
  }

  std::int64_t TimeNear(const Event& open, std::int64_t last_quote) {
    const std::int64_t second =
        random_.Between<std::int64_t>(0, open.first / 1'000'000'000) * 1'000'000'000;
    const std::int64_t offset = OneOf(
        {0, open.first, second, second, random_.Between<std::int64_t>(-open.first, open.first)});
    const Int128 near = Int128{open.time_ns} + offset + OneOf({-1, 0, 0, 1});
    const auto time =
        static_cast<std::int64_t>(std::clamp<Int128>(near, Limits::min(), Limits::max()));
    if (wild_) return random_.OneIn(8) ? Bits() : time;
    // Small steps keep a stream inside its window for a while.
    const std::int64_t base = std::max(last_quote, open.time_ns - 2);
    return random_.OneIn(10)
               ? std::max(time, last_quote)
               : base + OneOf({0, 1, random_.Between<std::int64_t>(0, open.first / 20)});
  }

  Event Any(const Event& open, std::int64_t last_quote) {
    Event event{.time_ns = TimeNear(open, last_quote), .slot = open.slot};
    event.kind = static_cast<EventKind>(OneOf({0, 2, 2, 2, 3, 4, 4, 4, 4, 5}));
    event.fills = static_cast<std::int32_t>(wild_ ? Bits() : random_.Between(0, 9));
    event.first =
        wild_ ? Bits() : 10'850'000'000'000 + random_.Between(-9, 9) * std::int64_t{500'000'000};
    if (wild_) {
      event.second = Bits();
    } else if (event.kind == EventKind::kQuote) {
      event.second = OneOf({event.first + 500'000'000, event.first + 1, event.first + 1,
                            event.first, event.first - 1, kNoPrice});
      if (random_.OneIn(12)) event.first = kNoPrice;
    } else {
      event.second = OneOf({1, random_.Between(1, 500), std::numeric_limits<std::int32_t>::max()});
    }
    return event;
  }

  Random random_;
  bool wild_;
};

// After an overflow the plain sums are gone, and with them what else might have overflowed.
bool AgreesWithPlain(const SlotSums& engine, const SlotSums& plain) {
  return plain.faults == 0 ? engine == plain
                           : engine.slot == plain.slot && engine.faults == plain.faults;
}

void CheckAgreement(bool wild) {
  std::size_t clean = 0;
  std::size_t faulty = 0;
  EXPECT_TRUE(rc::check([&](std::uint64_t seed) {
    const auto length = *rc::gen::inRange<std::size_t>(1, 400);
    const auto slots = *rc::gen::element<std::size_t>(1, 2, 3, 40);
    const Pace pace{*rc::gen::element(0, 30, 80), *rc::gen::element(0, 50, 97),
                    *rc::gen::inRange(1, 1'000'000)};
    const auto events = StreamMaker(seed, wild).Make(length, slots);
    const auto cpu = RunEngine(EngineKind::kCpu, events);
    const auto plain = PlainSums(events);
    RC_ASSERT(RunKernel(events, pace).results == cpu);
    RC_ASSERT(std::equal(cpu.begin(), cpu.end(), plain.begin(), plain.end(), AgreesWithPlain));
    for (const SlotSums& sums : plain) {
      if (sums.trades != 0 && sums.quotes != 0) ++(sums.faults == 0 ? clean : faulty);
    }
  }));
  EXPECT_GT(clean, wild ? 10U : 300U) << "the streams must reach the sums";
  EXPECT_EQ(faulty > 0, wild);
}

TEST(Engines, AgreeWithThePlainSumsOnMarketStreamsAtAnyPace) { CheckAgreement(false); }
TEST(Engines, AgreeWithThePlainSumsOnExtremeValuesAtAnyPace) { CheckAgreement(true); }

class EachEngine : public testing::TestWithParam<EngineKind> {
 protected:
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

INSTANTIATE_TEST_SUITE_P(Engines, EachEngine, testing::Values(EngineKind::kCpu, EngineKind::kRtl),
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
            kEndOfTime);
  EXPECT_EQ(sums, (SlotSums{.twice_mid_by_time = 22 * 10'500'000'000 + 82 * 10'000'000'000,
                            .twice_mid_by_quote = 22 + 82,
                            .twice_mid_by_second = 22 * 11 + 82 * 10,
                            .quoted_ns = 20'500'000'000,
                            .quotes = 2,
                            .seconds = 21,
                            .slot = kSlot}));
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

TEST(Kernel, TakesOneEventAClockOnOneSlotWithReadsAmongThem) {
  std::vector events = StreamMaker(5, false).Make(2'000, 1);
  events.insert(events.end(), 200, events.back());
  EXPECT_EQ(RunKernel(events, {}).clocks_to_send, events.size());
}

TEST(Kernel, RejectsAnEventThatMeansNothing) {
  for (const Event& event :
       {Event{.kind = EventKind{6}}, Event{.slot = Slot{kSlotCount}, .kind = EventKind::kTrade},
        Event{.first = kMaxWindowNs + 1, .kind = EventKind::kOpen}}) {
    sim::KernelModel kernel;
    EXPECT_FALSE(kernel.Rejected());
    kernel.Clock(&event, true);
    EXPECT_TRUE(kernel.Rejected());
    kernel.Reset();
    EXPECT_FALSE(kernel.Rejected());
  }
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
