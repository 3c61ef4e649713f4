#include "bench/measure.hpp"

#include <sched.h>

#include <algorithm>
#include <random>
#include <sstream>

#include "bench/bench.hpp"
#include "host/base/os/clocks.hpp"
#include "host/base/values/error.hpp"
#include "host/base/values/random.hpp"
#include "tests/support/process.hpp"
#include "tests/support/scratch.hpp"

namespace fxfix::bench {
namespace {

void RunUnheard(Words tool, const Words& words) {
  tool.insert(tool.end(), words.begin(), words.end());
  const test::ProcessResult ran = test::Running(tool, test::Running::Output::kDiscarded).Wait();
  if (ran.status != 0) throw Error("{} failed:\n{}", tool.front(), ran.err);
}

}  // namespace

std::map<std::string, double> TimeSideBySide(const std::vector<Timed>& processes) {
  std::vector<const Timed*> runs;
  for (const Timed& process : processes)
    runs.insert(runs.end(), static_cast<std::size_t>(process.runs), &process);
  std::shuffle(runs.begin(), runs.end(), std::mt19937_64(FreshSeed()));

  std::map<std::string, std::vector<double>> samples;
  for (const Timed* const run : runs) {
    const Timestamp start = ReadSteadyClock();
    RunUnheard({}, run->words);
    const std::chrono::duration<double, std::milli> took = ReadSteadyClock() - start;
    samples[run->name].push_back(took.count());
  }
  std::map<std::string, double> medians;
  for (const auto& [name, times] : samples) medians[name] = Percentile(times, 50);
  return medians;
}

std::string Counts::Text() const {
  return fmt::format("{:.0f} instructions, {:.2f} branch misses", instructions, branch_misses);
}

Counts Count(const Words& words, const Words& options) {
  const test::Scratch scratch;
  const std::string profile = scratch.Path("profile");
  // On one core, because a thread that waits for its turn would count too.
  Words tool{"taskset",
             "-c",
             std::to_string(sched_getcpu()),
             "valgrind",
             "--tool=callgrind",
             "--branch-sim=yes",
             "--callgrind-out-file=" + profile};
  tool.insert(tool.end(), options.begin(), options.end());
  RunUnheard(tool, words);

  constexpr std::string_view kTotals = "\ntotals:";
  const std::string text = test::Contents(profile);
  const std::size_t at = text.rfind(kTotals);
  if (at == std::string::npos) throw Error("Callgrind gave no totals for {}", words.front());
  // Instructions, then the conditional and the indirect branches, each with its misses.
  std::istringstream totals(text.substr(at + kTotals.size()));
  std::array<double, 5> events{};
  for (double& event : events) totals >> event;
  return {events[0], events[2] + events[4]};
}

Counts CountEach(const Words& smaller, const Words& larger, double items, const Words& options) {
  const Counts fewer = Count(smaller, options);
  const Counts more = Count(larger, options);
  return {(more.instructions - fewer.instructions) / items,
          (more.branch_misses - fewer.branch_misses) / items};
}

double PeakMegabytes(const Words& words) {
  const test::Scratch scratch;
  // A direct child would inherit this process's peak memory.
  RunUnheard({"/usr/bin/time", "--format=%M", "--output=" + scratch.Path("peak")}, words);
  return std::stod(test::Contents(scratch.Path("peak"))) * 1'024 / 1e6;
}

}  // namespace fxfix::bench
