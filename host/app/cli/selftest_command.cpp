#include "host/app/cli/commands.hpp"
#include "host/app/cli/shared_options.hpp"
#include "host/app/selftest/packet_vectors.hpp"
#include "host/base/files/file.hpp"
#include "host/engine/selftest/selftest.hpp"
#include "host/output/formats/table.hpp"

namespace fxfix {
namespace {

Section CasesSection(const std::vector<TestCase>& cases) {
  using C = const TestCase&;
  return MakeSection<TestCase>("cases", cases,
                               {
                                   {"name", [](C c) { return c.name; }},
                                   {"events", [](C c) { return c.events; }},
                                   {"reads", [](C c) { return c.reads; }},
                                   {"failure", [](C c) { return c.failure; }},
                               });
}

Section SummarySection(const SelftestReport& report) {
  const auto& speed = report.speed;
  return SingleSection("selftest",
                       {{"subject", report.subject},
                        {"simulated", report.is_simulated},
                        {"mismatches", report.Failures()},
                        {"events_a_second", speed ? Cell(speed->events_a_second) : Cell()},
                        {"events_a_clock", speed ? Cell(speed->events_a_clock) : Cell()},
                        {"round_trip_median_ns", speed ? Cell(speed->median_trip.count()) : Cell()},
                        {"round_trip_p99_ns", speed ? Cell(speed->p99_trip.count()) : Cell()},
                        {"round_trip_clocks", speed ? Cell(speed->trip_clocks) : Cell()},
                        {"offload", NameOf(report.offload)},
                        {"bits_a_clock", speed ? Cell(speed->bits_a_clock) : Cell()}});
}

void WriteSelftest(const SelftestReport& report, const Output& output) {
  std::int64_t events = 0;
  for (const TestCase& result : report.cases) events += static_cast<std::int64_t>(result.events);
  const std::string_view unit =
      report.offload == Offload::kPackets ? "payloads and commands" : "events";
  output(fmt::format("Held {} against the processor: {} of {} {}\n\n", report.subject,
                     Counted(std::ssize(report.cases), "stream"), Grouped(events), unit));
  output(fmt::format("  Mismatches  {}\n", report.Failures()));
  for (const TestCase& result : report.cases) {
    if (result.failure)
      WriteParagraph("    ", fmt::format("{}: {}", result.name, *result.failure), output);
  }
  if (!report.speed) return;
  const Speed& speed = *report.speed;
  const auto microseconds = [](Duration time) { return Decimal(time.count() / 100, 1).ToString(); };
  std::string a_clock;
  if (speed.events_a_clock) a_clock = fmt::format("; {} a clock", speed.events_a_clock->ToString());
  if (speed.bits_a_clock)
    a_clock = fmt::format("; {} bits a clock", speed.bits_a_clock->ToString());
  output(fmt::format("  Throughput  {} {} a second{}\n", Grouped(speed.events_a_second), unit,
                     a_clock));
  output(fmt::format("  Round trip  {} microseconds at the median, {} at the 99th percentile{}\n",
                     microseconds(speed.median_trip), microseconds(speed.p99_trip),
                     speed.trip_clocks ? fmt::format("; {} clocks", *speed.trip_clocks) : ""));
  if (report.is_simulated)
    output("\nThe times are the simulator's. Only the clocks say anything of a real card.\n");
}

class SelftestCommand final : public Command {
 public:
  Synopsis Declare(Arguments& arguments) override {
    DeclareEngine(arguments, engine_);
    DeclareOffload(arguments, engine_);
    arguments += {
        {"--seed", "NUMBER", "Of the first seeded stream; 1 by default",
         Into(options_.seed, AsSeed)},
        {"--streams", "NUMBER", "How many seeded streams; 40 by default",
         Into(options_.streams, AsNumber<std::uint64_t>(0, 1'000'000))},
        {"--junit", "FILE", "Also write the results as JUnit XML", Into(junit_path_, AsText)},
    };
    format_.Declare(arguments);
    return {"selftest",
            "Hold an engine against the processor on seeded and edge-case streams, and time it",
            "Exits with 1 if any answer differs.\n\nExample:\n  fxfix selftest --engine xrt "
            "--xclbin fxfix.xclbin --junit card.xml"};
  }

  Exit Run(Console& console) override {
    CheckEngine(engine_);
    options_.engine = engine_.kind;
    options_.card = engine_.card;
    options_.seeded_vector = [](std::uint64_t seed) { return RandomPacketVector(seed); };
    options_.busy_vector = BusyPacketVector;
    const SelftestReport report = RunSelftest(options_);
    if (junit_path_) SaveText(*junit_path_, ToJunit(report));
    format_.Print(console, {SummarySection(report), CasesSection(report.cases)},
                  [&](const Output& output) { WriteSelftest(report, output); });
    return report.Failures() == 0 ? Exit::kDone : Exit::kError;
  }

 private:
  EngineChoice engine_{EngineKind::kXrt};
  SelftestOptions options_;
  std::optional<std::string> junit_path_;
  FormatOptions format_;
};

}  // namespace

std::unique_ptr<Command> MakeSelftestCommand() { return std::make_unique<SelftestCommand>(); }

}  // namespace fxfix
