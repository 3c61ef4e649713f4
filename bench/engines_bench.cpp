// Measures the engines. For the simulated kernel, only the clock counts predict a real card.
#include "bench/bench.hpp"
#include "bench/measure.hpp"
#include "host/base/values/error.hpp"
#include "tests/support/json.hpp"
#include "tests/support/process.hpp"
#include "tests/support/scratch.hpp"

namespace fxfix::bench {
namespace {

// Of the thread that replays, which on one core does all of the host's work but XRT's own. The
// simulated card has another thread, and is so slow under Callgrind that the inputs must be small.
void CountHostsWork(Figures& figures) {
  constexpr int kFewer = 500;
  constexpr int kMore = 2'500;
  const test::Scratch scratch;
  const auto replay_of = [&](int packets, const Words& mode) {
    const std::string file = scratch.Path(fmt::format("{}.pcap", packets));
    const test::ProcessResult ran =
        test::Fxfix({"simulate", file, "--load", std::to_string(packets)});
    if (ran.status != 0) throw Error("{}", ran.err);
    Words words{test::ProgramPath(), "replay", file, "--card-timeout", "3600000", "--engine"};
    words.insert(words.end(), mode.begin(), mode.end());
    return words;
  };
  for (const Words& mode : {Words{"cpu"}, Words{"xrt"}, Words{"xrt", "--no-shadow"},
                            Words{"xrt", "--offload", "packets"},
                            Words{"xrt", "--offload", "packets", "--no-shadow"}}) {
    const Counts each = CountEach(replay_of(kFewer, mode), replay_of(kMore, mode), kMore - kFewer,
                                  {"--toggle-collect=main"});
    figures.Add("The host, a packet, with " + Join(mode, " "), each.Text());
  }
}

}  // namespace

void MeasureEngines(Figures& figures) {
  for (const char* const engine : {"cpu", "rtl", "xrt"}) {
    const test::ProcessResult ran =
        test::Fxfix({"selftest", "--engine", engine, "--format", "json"});
    if (ran.status != 0) throw Error("the selftest of {} failed:\n{}{}", engine, ran.out, ran.err);
    const auto field = [&](const std::string& name) {
      return test::JsonAt(ran.out, "/selftest/" + name);
    };
    std::string text = fmt::format("{:.1f} M events/s", std::stod(field("events_a_second")) / 1e6);
    if (field("simulated") == "true") {
      text += fmt::format(", simulated; {} a clock; {} clocks from the last event to the result",
                          field("events_a_clock").substr(1, 5), field("round_trip_clocks"));
    }
    figures.Add(fmt::format("The {} engine", engine), text);
  }
  CountHostsWork(figures);
}

}  // namespace fxfix::bench
