#include <filesystem>

#include "host/app/cli/commands.hpp"
#include "host/app/cli/shared_options.hpp"
#include "sim/exchange/desk_files.hpp"
#include "sim/exchange/lines.hpp"
#include "sim/exchange/live_exchange.hpp"
#include "sim/exchange/load.hpp"

namespace fxfix {
namespace {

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

void AddFaults(const std::string& list, sim::Faults& faults) {
  for (std::size_t from = 0; from <= list.size();) {
    const std::string name = list.substr(from, list.find(',', from) - from);
    from += name.size() + 1;
    if (name != "all") {
      faults.insert(AsName<sim::Fault>(name));
      continue;
    }
    for (int any = 0; any <= static_cast<int>(sim::kLastUsualFault); ++any)
      faults.insert(static_cast<sim::Fault>(any));
  }
}

class SimulateCommand final : public Command {
 public:
  Synopsis Declare(Arguments& arguments) override {
    arguments += {
        {"FILE", "FILE", "The capture to write, as pcap", Into(path_, AsText)},
        {"--seed", "NUMBER", "The same seed gives the same bytes; 1 by default",
         Into(scenario_.seed, AsSeed)},
        {"--date", "DATE", "The day, as YYYY-MM-DD; 2026-03-06 by default",
         Into(scenario_.date, AsDate)},
        {"--window", "FROM-TO", "HH:MM:SS-HH:MM:SS in Chicago, in place of the rulebook's",
         Into(window_, AsClockSpan)},
        {"--lead", "SECONDS", "How long before the window it starts; 60 by default",
         Into(scenario_.lead, AsNumber<std::chrono::seconds>(1, 3'600))},
        {"--pace", "PER-CENT", "How busy the markets are; 100 by default",
         Into(scenario_.pace_per_cent, AsNumber<int>(1, 10'000))},
        {"--faults",
         "LIST",
         "With commas between: all, " + Join(NamesOf(sim::Fault{}), ", "),
         {[this](const std::string& list) { AddFaults(list, scenario_.faults); }}},
        {"--send", "INTERFACE", "Send it in real time to groups in 239.255.0.0/16, such as on lo",
         Into(interface_, AsText)},
        {"--replay-port", "PORT", "While sending, serve TCP replay on this port of 127.0.0.1",
         Into(replay_port_, AsNumber<std::uint16_t>(1, 65'535))},
        {"--write-spot", "FILE", "Also write the spot rates that the synthetic prices need",
         Into(spot_path_, AsText)},
        {"--write-positions", "FILE", "Also write a small book of options that expire that day",
         Into(positions_path_, AsText)},
        {"--write-config", "FILE", "Also write a configuration with which `run` hears --send lo",
         Into(settings_path_, AsText)},
        {"--load", "PACKETS", "Write this many packets, for benchmarks",
         Into(load_, AsNumber<std::uint32_t>(sim::Load::kMinPackets, 100'000'000))},
        {"--instruments", "NUMBER", "Of that load; 4 by default",
         Into(load_options_.instruments,
              AsNumber<std::uint64_t>(1, sim::Load::kMaxLoadInstruments))},
        {"--schema", "VERSION", "Of that load; 13 by default",
         Into(load_options_.schema, AsNumber<std::uint16_t>(5, 13))},
        {"--shape", "SHAPE", "Of that load: window, the default, or day",
         Into(load_options_.shape, AsName<sim::LoadShape>)},
        {"--both-lines", "", "Put that load on both lines", SetFlag(load_options_.on_both_lines)},
    };
    format_.Declare(arguments);
    return {"simulate",
            "Write or send the feed of a simulated exchange, and print the right answers",
            "It has both lines of one channel with the 13 dollar pairs, and their snapshot and "
            "definition feeds.\n"
            "The answers come from a slow, plain calculation that shares nothing with replay or "
            "run.\n\n"
            "Example:\n  fxfix simulate morning.pcap --write-spot spot.csv\n  fxfix replay "
            "morning.pcap --spot spot.csv"};
  }

  Exit Run(Console& console) override {
    if (!path_ && !interface_ && !settings_path_)
      throw UsageError("name a FILE to write, or give --send or --write-config");
    if (load_ && (!path_ || interface_ || !scenario_.faults.empty())) {
      throw UsageError("--load writes a FILE, and goes with neither --send nor --faults");
    }
    const Rulebook rules = LoadRulebook();
    if (window_) scenario_.window = rules.chicago.At(scenario_.date, *window_);
    // A short lead needs short loops for a late joiner, and gets a short tail too.
    scenario_.loop_period = std::min(scenario_.loop_period, scenario_.lead / 6);
    scenario_.tail = std::min(scenario_.tail, scenario_.lead);
    const Window window = sim::WindowOf(rules, scenario_);
    const sim::Session session = load_ ? sim::Session{window, {}, WriteLoad(rules, console)}
                                       : sim::Simulate(rules, scenario_);
    if (spot_path_) SaveText(*spot_path_, sim::SpotCsv());
    if (positions_path_)
      SaveText(*positions_path_, sim::PositionsCsv(rules, window, session.answers));
    if (settings_path_) WriteSettings();
    if (!load_) Transmit(session);

    format_.PrintTable(
        console, {AnswersSection(session.answers)},
        fmt::format("The right answers for the simulated fixings of {} (seed {})\n\n",
                    rules.chicago.Format(window.end), scenario_.seed));
    return Exit::kDone;
  }

 private:
  std::vector<sim::Answer> WriteLoad(const Rulebook& rules, Console& console) const {
    constexpr std::uint64_t kUsualRecord = 160;
    sim::PcapWriter capture(*path_);
    std::uint64_t written = 0;
    auto answers = sim::SimulateLoad(
        rules, scenario_,
        {*load_, load_options_.instruments, load_options_.on_both_lines, load_options_.schema,
         load_options_.shape},
        [&](const sim::Arrival& arrival) {
          capture.Write(arrival);
          if (++written % 4'096 == 0)
            console.ShowProgress({written * kUsualRecord,
                                  *load_ * kUsualRecord * (load_options_.on_both_lines ? 2 : 1)});
        });
    capture.Close();
    return answers;
  }

  void Transmit(const sim::Session& session) const {
    const auto arrivals = sim::Deliver(session, scenario_.seed, scenario_.faults).arrivals;
    if (path_) {
      sim::PcapWriter capture(*path_);
      for (const sim::Arrival& arrival : arrivals) capture.Write(arrival);
      capture.Close();
    }
    if (!interface_) return;
    std::optional<sim::ReplayServer> server;
    if (replay_port_) server.emplace(session, *replay_port_);
    sim::Broadcast(arrivals, *interface_);
  }

  void WriteSettings() const {
    const auto line = [](std::string_view key, const std::optional<std::string>& path) {
      return path ? fmt::format("{} = '''{}'''\n", key, std::filesystem::absolute(*path).string())
                  : "";
    };
    std::string text =
        "# Listens to the simulated exchange. `fxfix run --example` explains every key.\n\n"
        "[capture]\nsource = \"sockets\"\nports = [{ interface = \"lo\" }]\n\n" +
        sim::ChannelsToml(replay_port_) + "\n[clock]\nsource = \"exchange\"\n\n[fixing]\n" +
        line("spot", spot_path_) + line("positions", positions_path_);
    if (window_) text += fmt::format("window = \"{}\"\n", FormatClockSpan(*window_));
    if (replay_port_) {
      const std::string secret = *settings_path_ + ".secret";
      SaveText(secret, fmt::format("{}\n{}\n", sim::kReplayUser, sim::kReplayPassword));
      std::filesystem::permissions(
          secret, std::filesystem::perms::owner_read | std::filesystem::perms::owner_write);
      text += "\n[tcp_replay]\n" + line("credentials", secret);
    }
    SaveText(*settings_path_, text);
  }

  sim::Scenario scenario_;
  std::optional<ClockSpan> window_;
  std::optional<std::string> path_;
  std::optional<std::string> interface_;
  std::optional<std::uint16_t> replay_port_;
  std::optional<std::string> spot_path_;
  std::optional<std::string> positions_path_;
  std::optional<std::string> settings_path_;
  std::optional<std::uint32_t> load_;
  sim::Load load_options_;
  FormatOptions format_;
};

}  // namespace

std::unique_ptr<Command> MakeSimulateCommand() { return std::make_unique<SimulateCommand>(); }

}  // namespace fxfix
