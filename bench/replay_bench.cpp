// Times the whole replay process on two million simulated packets, beside processes that only read
// the same file. It fails if replay is wrong, or no faster than libpcap's bare loop.
#include <benchmark/benchmark.h>
#include <fmt/core.h>
#include <sched.h>

#include <map>

#include "host/core/error.hpp"
#include "tests/support/json.hpp"
#include "tests/support/process.hpp"
#include "tests/support/scratch.hpp"

namespace fxfix::test {
namespace {

constexpr std::int64_t kPackets = 2'000'000;
constexpr int kRepetitions = 15;

// Shows the table as usual, and keeps each median.
class MedianReporter final : public benchmark::ConsoleReporter {
 public:
  MedianReporter() : ConsoleReporter(OO_Tabular) {}

  void ReportRuns(const std::vector<Run>& runs) override {
    for (const Run& run : runs) {
      if (run.aggregate_name != "median") continue;
      medians[run.run_name.function_name] = run.GetAdjustedRealTime();
      ConsoleReporter::ReportRuns({run});
    }
  }

  std::map<std::string, double> medians;
};

void RegisterProcess(const char* name, const std::vector<std::string>& words) {
  // NOLINTNEXTLINE(clang-analyzer-cplusplus.NewDeleteLeaks): the registry owns it
  benchmark::RegisterBenchmark(name,
                               [words](benchmark::State& state) {
                                 while (state.KeepRunning()) {
                                   if (RunCommand(words).status != 0)
                                     throw Error("{} failed", words.front());
                                 }
                                 state.SetItemsProcessed(state.iterations() * kPackets);
                               })
      ->Iterations(1)
      ->Repetitions(kRepetitions)
      ->UseRealTime()
      ->Unit(benchmark::kMillisecond);
}

void RequireRightAnswers(const Ran& simulated, const Ran& replayed) {
  const std::vector<std::string> keys{"symbol", "tier", "price", "unrounded", "trades", "volume"};
  if (simulated.status != 0 || replayed.status != 0 ||
      JsonRows(replayed.out, "/fixings", keys) != JsonRows(simulated.out, "/fixings", keys)) {
    throw Error("replay's fixings are not final and right:\n{}{}{}", simulated.err, replayed.out,
                replayed.err);
  }
  fmt::print("These fixings are final, and equal the plain calculation:\n{}\n",
             JsonRows(replayed.out, "/fixings", keys));
}

bool Measure() {
  const Scratch scratch;
  const std::string file = scratch.Path("load.pcap");
  const Ran simulated =
      Fxfix({"simulate", file, "--load", std::to_string(kPackets), "--format", "json"});
  RequireRightAnswers(simulated, Fxfix({"replay", file, "--format", "json"}));

  RegisterProcess("replay", {ProgramPath(), "replay", file});
  RegisterProcess("replay_on_one_core",
                  {"taskset", "-c", std::to_string(sched_getcpu()), ProgramPath(), "replay", file});
  RegisterProcess("libpcap_loop", {FXFIX_PCAP_LOOP, file});
  RegisterProcess("dd", {"dd", "if=" + file, "of=/dev/null", "bs=1M"});
  MedianReporter reporter;
  benchmark::RunSpecifiedBenchmarks(&reporter);

  auto& medians = reporter.medians;
  fmt::print(
      "\nreplay takes {:.2f} times as long as the libpcap loop, and {:.1f} times as long as dd\n",
      medians["replay"] / medians["libpcap_loop"], medians["replay"] / medians["dd"]);
  return medians["replay"] < medians["libpcap_loop"];
}

}  // namespace
}  // namespace fxfix::test

int main(int argc, char** argv) {
  // Taking turns at random spreads a machine's changing load over all of them.
  std::string interleave = "--benchmark_enable_random_interleaving=true";
  std::vector<char*> arguments(argv, argv + argc);
  arguments.push_back(interleave.data());
  ++argc;
  benchmark::Initialize(&argc, arguments.data());
  try {
    return fxfix::test::Measure() ? 0 : 1;
  } catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
  }
}
