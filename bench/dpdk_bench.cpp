// From DPDK's receive call to the sums, on one core. The device is a ring that this same core
// fills, and only the emptying is timed.
#include "bench/bench.hpp"
#include "host/base/os/clocks.hpp"
#include "host/base/values/error.hpp"
#include "host/control/control_path.hpp"
#include "host/engine/cpu/cpu_engine.hpp"
#include "host/fixing/packet_path.hpp"
#include "host/market/capture/dpdk/port.hpp"
#include "sim/exchange/load.hpp"

namespace fxfix::bench {
namespace {

using Frames = std::vector<std::vector<std::byte>>;

// In millions of packets a second.
template <typename Use>
double Receive(DpdkPort& port, const Frames& frames, Use use) {
  constexpr std::size_t kAtOnce = 512;
  Duration took{};
  for (std::size_t from = 0; from < frames.size(); from += kAtOnce) {
    for (const auto& frame :
         std::span(frames).subspan(from, std::min(kAtOnce, frames.size() - from)))
      port.Send(frame);
    const Timestamp start = ReadSteadyClock();
    for (auto burst = port.Receive(); !burst.empty(); burst = port.Receive()) use(burst);
    took += ReadSteadyClock() - start;
  }
  return 1e3 * static_cast<double>(frames.size()) / static_cast<double>(took.count());
}

}  // namespace

void MeasureDpdk(Figures& figures) {
  const Rulebook rules = LoadRulebook();
  Frames frames;
  const auto answers = sim::SimulateLoad(
      rules, {}, {.packets = 2'000'000},
      [&](const sim::Arrival& arrival) { frames.push_back(sim::FrameOf(arrival)); });
  const DpdkRuntime runtime(DpdkRuntime::UnprivilegedArguments());
  DpdkPort port(runtime, {.device = "net_ring0", .descriptors = 1'024, .is_live = true});

  std::vector<double> bare;
  std::vector<double> full_path;
  while (full_path.size() < 11) {
    std::size_t received = 0;
    bare.push_back(
        Receive(port, frames, [&](std::span<const Frame> burst) { received += burst.size(); }));

    Calendar calendar(rules);
    ControlPath control(calendar);
    const auto engine = std::make_unique<CpuEngine>();
    const auto path = std::make_unique<PacketPath>(calendar, *engine, PacketPathOptions{});
    full_path.push_back(
        Receive(port, frames, [&](std::span<const Frame> burst) { path->Accept(burst); }));
    control.Collect(path->tracker);
    const std::vector<Fixing> fixings = control.Price().fixings;
    const auto is_right = [](const Fixing& fixing, const sim::Answer& answer) {
      return fixing.status == Status::kFinal && fixing.unrounded == answer.unrounded;
    };
    if (received != frames.size() ||
        !std::equal(fixings.begin(), fixings.end(), answers.begin(), answers.end(), is_right))
      throw Error("the fixings through DPDK are not final and right");
  }
  const double rate = Percentile(full_path, 50);
  figures.Add("A bare DPDK receive loop, from a ring",
              fmt::format("{:.0f} M packets/s", Percentile(bare, 50)));
  figures.Add("DPDK receive to sums",
              fmt::format("{:.1f} M packets/s, {:.1f} x the bare loop's time", rate,
                          Percentile(bare, 50) / rate),
              "14.88 M", rate >= 14.88);
}

}  // namespace fxfix::bench
