#include <rapidcheck.h>

#include <algorithm>

#include "host/base/values/random.hpp"
#include "host/engine/cpu/cpu_engine.hpp"
#include "host/engine/event.hpp"
#include "host/engine/selftest/streams.hpp"
#include "sim/kernel/kernel_model.hpp"
#include "tests/engine/reference_sums.hpp"
#include "tests/support/checks.hpp"

namespace fxfix::test {
namespace {

std::vector<SlotSums> RunCpu(const std::vector<Event>& events) {
  std::vector<SlotSums> results(CountReads(events));
  std::make_unique<CpuEngine>()->Process(events, results);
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

// After an overflow the reference sums are invalid, so only the slot and the faults are compared.
bool AgreesWithReference(const SlotSums& engine, const SlotSums& reference) {
  return reference.faults == 0 ? engine == reference
                               : engine.slot == reference.slot && engine.faults == reference.faults;
}

void CheckAgreement(bool any_bits) {
  std::size_t clean = 0;
  std::size_t faulty = 0;
  EXPECT_TRUE(rc::check([&](std::uint64_t seed) {
    const auto length = *rc::gen::inRange<std::size_t>(1, 400);
    const auto slots = *rc::gen::element<std::size_t>(1, 2, 3, 40);
    const Pace pace{*rc::gen::element(0, 30, 80), *rc::gen::element(0, 50, 97),
                    *rc::gen::inRange(1, 1'000'000)};
    const auto events = SeededStream(seed, any_bits, length, slots);
    const auto cpu = RunCpu(events);
    const auto reference = ReferenceSums(events);
    RC_ASSERT(RunKernel(events, pace).results == cpu);
    RC_ASSERT(std::equal(cpu.begin(), cpu.end(), reference.begin(), reference.end(),
                         AgreesWithReference));
    for (const SlotSums& sums : reference) {
      if (sums.trades != 0 && sums.quotes != 0) ++(sums.faults == 0 ? clean : faulty);
    }
  }));
  EXPECT_GT(clean, any_bits ? 10U : 300U) << "the streams must reach the sums";
  EXPECT_EQ(faulty > 0, any_bits);
}

TEST(Engines, AgreeWithTheReferenceSumsOnMarketStreamsAtAnyPace) { CheckAgreement(false); }
TEST(Engines, AgreeWithTheReferenceSumsOnExtremeValuesAtAnyPace) { CheckAgreement(true); }

TEST(Kernel, TakesOneEventAClockOnOneSlotWithReadsAmongThem) {
  std::vector events = SeededStream(5, false, 2'000, 1);
  events.insert(events.end(), 200, events.back());
  EXPECT_EQ(RunKernel(events, {}).clocks_to_send, events.size());
}

TEST(Kernel, RejectsAnInvalidEvent) {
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

}  // namespace
}  // namespace fxfix::test
