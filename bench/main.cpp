// Usage: fxfix_bench [NAME]...
// Exits with 1 if a result is wrong, and with 3 if a target is missed. The ratios for the plot go
// to the file that FXFIX_RATIOS names.
#include <array>

#include "bench/bench.hpp"
#include "host/base/files/file.hpp"
#include "host/base/values/error.hpp"
#include "tests/support/scratch.hpp"

namespace fxfix::bench {
namespace {

struct Benchmark {
  std::string_view name;
  void (*measure)(Figures& figures);
};

// DPDK comes last, because it changes the process for good.
constexpr std::array kBenchmarks{
    Benchmark{"replay", MeasureReplay},       Benchmark{"ticks", MeasureTicks},
    Benchmark{"positions", MeasurePositions}, Benchmark{"latency", MeasureLatency},
    Benchmark{"memory", MeasureMemory},       Benchmark{"engines", MeasureEngines},
    Benchmark{"dpdk", MeasureDpdk},
};

Figures Measure(const std::vector<std::string_view>& chosen) {
  std::string names;
  Figures figures;
  for (const auto& [name, measure] : kBenchmarks) {
    names += fmt::format(" {}", name);
    if (!chosen.empty() && std::find(chosen.begin(), chosen.end(), name) == chosen.end()) continue;
    fmt::print(stderr, "Measuring {}\n", name);
    measure(figures);
  }
  if (figures.Text().empty()) throw Error("name some of{}", names);
  return figures;
}

}  // namespace
}  // namespace fxfix::bench

int main(int argc, char** argv) try {
  const fxfix::bench::Figures figures = fxfix::bench::Measure({argv + 1, argv + argc});
  fmt::print("\n{}", figures.Text());
  if (const auto path = fxfix::test::FromEnvironment("FXFIX_RATIOS"))
    fxfix::SaveText(*path, figures.Ratios());
  return figures.HasMissed() ? 3 : 0;
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
