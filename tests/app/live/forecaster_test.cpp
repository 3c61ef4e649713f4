#include "host/app/live/forecaster.hpp"

#include "host/app/live/queues.hpp"
#include "host/engine/cpu/cpu_engine.hpp"
#include "tests/support/rig.hpp"

namespace fxfix::test {
namespace {

TEST(Forecaster, KeepsTheThreadsAwakeOnlyAroundAnEndThatIsStillToBeProved) {
  for (const bool is_proved : {false, true}) {
    Calendar calendar(BuiltIn());
    CpuEngine engine;
    PacketPath path(calendar, engine, {.feed = {.held_packets = 64}, .ledger_capacity = 64});
    Queues queues(SimulatedSettings());
    Forecaster forecaster({}, path.tracker, queues);
    Script script;
    script.Open({"6EH6"}).Pass("08:59:29.9").Pass("08:59:30");
    std::vector<std::string> states;
    for (const char* time : {"08:59:30", "08:59:59.5", "08:59:59.99", "09:00:00.5", "09:00:01.1"}) {
      if (is_proved && time == std::string_view("09:00:00.5")) script.Pass(time).Pass(time);
      for (const auto& [sent, to, payload, checksum] : std::exchange(script.arrivals, {}))
        path.feed.Accept({to, payload});
      const Timestamp steady = script.At(time) - std::chrono::days{10'000};
      forecaster.Step(steady);
      const bool is_awake = forecaster.LongestSleep(steady) == Duration{};
      EXPECT_EQ(queues.awake_until.load() > steady, is_awake) << time;
      const std::size_t forecasts = queues.forecasts.consume_all([](const Evidence& /*unused*/) {});
      states.push_back(fmt::format("{} {}", is_awake ? "awake" : "asleep", forecasts));
    }
    EXPECT_EQ(Join(states, ", "), fmt::format("asleep 0, asleep 1, awake 1, {}, asleep 0",
                                              is_proved ? "asleep 0" : "awake 1"));
  }
}

}  // namespace
}  // namespace fxfix::test
