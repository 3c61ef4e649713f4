#include "host/cli/commands.hpp"
#include "host/cli/shared_options.hpp"
#include "host/cli/values.hpp"
#include "host/publish/table.hpp"
#include "sim/exchange/desk.hpp"
#include "sim/exchange/lines.hpp"
#include "sim/exchange/load.hpp"

namespace fxfix {
namespace {

using Times = Argument::Times;

Section AnswersSection(const std::vector<sim::Answer>& answers) {
  using A = const sim::Answer&;
  return MakeSection<sim::Answer>("fixings", answers,
                                  {
                                      {"price", [](A a) { return a.price; }},
                                      {"symbol", [](A a) { return a.symbol; }},
                                      {"tier", [](A a) { return a.tier; }},
                                      {"method", [](A a) { return NameOf(a.method); }},
                                      {"trades", [](A a) { return a.trades; }},
                                      {"volume", [](A a) { return a.volume; }},
                                      {"unrounded", [](A a) { return a.unrounded; }},
                                  });
}

void Save(const std::string& path, const std::string& text) {
  OutputFile file(path);
  file.Write(text);
  file.Close();
}

class SimulateCommand final : public Command {
 public:
  Synopsis Declare(Arguments& arguments) override {
    const auto as_load = [](const std::string& text) {
      return static_cast<std::uint32_t>(AsNumber(text, sim::kLeastLoad, 100'000'000));
    };
    arguments.insert(
        arguments.end(),
        {
            {"FILE", "FILE", "The capture to write, as pcap", Into(path_, AsText), Times::kOnce},
            {"--seed", "NUMBER", "The same seed gives the same bytes; 1 by default",
             Into(scenario_.seed, AsSeed)},
            {"--date", "DATE", "The day, as YYYY-MM-DD; 2026-03-06 by default",
             Into(scenario_.date, AsDate)},
            {"--write-spot", "FILE", "Also write the spot rates that the synthetic prices need",
             Into(spot_path_, AsText)},
            {"--write-positions", "FILE", "Also write a small book of options that expire that day",
             Into(positions_path_, AsText)},
            {"--load", "PACKETS",
             "Write this many packets of four instruments on one line, for benchmarks",
             Into(load_, as_load)},
        });
    format_.Declare(arguments);
    return {"simulate", "Write a capture of a simulated exchange, and print the right answers",
            "The capture holds both lines of one channel with the 13 dollar pairs, from a minute "
            "before the window\n"
            "to a little after. The answers come from a slow, plain calculation that shares "
            "nothing with replay.\n\n"
            "Example:\n  fxfix simulate morning.pcap --write-spot spot.csv\n  fxfix replay "
            "morning.pcap --spot spot.csv"};
  }

  Exit Run(Console& console) override {
    const Rulebook rules = LoadRulebook();
    const Window window = sim::WindowOf(rules, scenario_);
    const std::vector<sim::Answer> answers = WriteCapture(rules, console);
    if (spot_path_) Save(*spot_path_, sim::SpotCsv());
    if (positions_path_) Save(*positions_path_, sim::PositionsCsv(rules, window, answers));

    const Section section = AnswersSection(answers);
    format_.Print(console, {section}, [&](const Output& output) {
      output(fmt::format("The right answers for the simulated fixings of {} (seed {})\n\n",
                         rules.chicago.Format(window.end), scenario_.seed));
      WriteTable(section, output);
    });
    return Exit::kDone;
  }

 private:
  std::vector<sim::Answer> WriteCapture(const Rulebook& rules, Console& console) const {
    sim::PcapWriter capture(path_);
    std::vector<sim::Answer> answers;
    if (load_) {
      constexpr std::uint64_t kUsualRecord = 160;
      std::uint64_t written = 0;
      answers = sim::SimulateLoad(rules, scenario_, *load_, [&](const sim::Arrival& arrival) {
        capture.Write(arrival);
        if (++written % 4'096 == 0)
          console.ShowProgress({written * kUsualRecord, *load_ * kUsualRecord});
      });
    } else {
      const sim::Session session = sim::Simulate(rules, scenario_);
      for (const sim::Arrival& arrival : sim::Deliver(session, scenario_.seed))
        capture.Write(arrival);
      answers = session.answers;
    }
    capture.Close();
    return answers;
  }

  std::string path_;
  sim::Scenario scenario_;
  std::optional<std::string> spot_path_;
  std::optional<std::string> positions_path_;
  std::optional<std::uint32_t> load_;
  FormatOptions format_;
};

}  // namespace

std::unique_ptr<Command> MakeSimulateCommand() { return std::make_unique<SimulateCommand>(); }

}  // namespace fxfix
