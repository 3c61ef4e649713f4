// Usage: fxfix_bench [replay|dpdk|latency|memory|engines]...
// Exits with 1 if a result is wrong, and with 3 if a target is missed.
#include "bench/bench.hpp"

int main(int argc, char** argv) try {
  using namespace fxfix::bench;
  const std::vector<std::string_view> chosen(argv + 1, argv + argc);
  Figures figures;
  // DPDK comes last, because it changes the process for good.
  for (const auto& [name, measure] :
       {std::pair("replay", &MeasureProcesses), std::pair("latency", &MeasureLatency),
        std::pair("memory", &MeasureMemory), std::pair("engines", &MeasureEngines),
        std::pair("dpdk", &MeasureDpdk)}) {
    if (!chosen.empty() && std::find(chosen.begin(), chosen.end(), name) == chosen.end()) continue;
    std::fprintf(stderr, "Measuring %s\n", name);
    measure(figures);
  }
  if (figures.Text().empty())
    throw std::runtime_error("name some of replay, dpdk, latency, memory and engines");
  fmt::print("\n{}", figures.Text());
  return figures.HasMissed() ? 3 : 0;
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
