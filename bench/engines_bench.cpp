// Measures the engines. For the simulated kernel, only the clock counts predict a real card.
#include "bench/bench.hpp"
#include "host/base/values/error.hpp"
#include "tests/support/json.hpp"
#include "tests/support/process.hpp"

namespace fxfix::bench {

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
}

}  // namespace fxfix::bench
