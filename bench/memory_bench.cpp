// Measures the resident memory of `run` between windows, with its store, journal and page.
#include <thread>

#include "bench/bench.hpp"
#include "host/base/values/error.hpp"
#include "host/rules/business_days.hpp"
#include "sim/exchange/desk_files.hpp"
#include "sim/exchange/lines.hpp"
#include "sim/exchange/live_exchange.hpp"
#include "tests/support/json.hpp"
#include "tests/support/process.hpp"

namespace fxfix::bench {
namespace {

using std::chrono::seconds;

// In MB, not counting the mappings named `excluded`.
double ResidentIn(const test::Running& process, std::string_view excluded = "\n") {
  std::this_thread::sleep_for(seconds{1});
  double kib = 0;
  bool is_excluded = false;
  for (const std::string& line :
       test::LinesOf(test::Contents(fmt::format("/proc/{}/smaps", process.Id())))) {
    if (line.find('-') < line.find(':')) is_excluded = line.find(excluded) != std::string::npos;
    if (line.starts_with("Rss:") && !is_excluded) kib += std::stod(line.substr(4));
  }
  return kib * 1'024 / 1e6;
}

std::vector<std::string> Appliance(const test::Scratch& scratch, std::string_view capture) {
  const std::string settings = fmt::format(
      "[capture]\n{}\n{}[clock]\nsource = 'exchange'\n[store]\nfile = "
      "'fxfix.db'\n[journal]\nfolder = 'journal'\n[http]\nlisten = '127.0.0.1:0'\n"
      "[fixing]\nwindow = '08:59:58-09:00:00'\nspot = '{}'\n",
      capture, sim::ChannelsToml(std::nullopt), scratch.Write("spot.csv", sim::SpotCsv()));
  return {test::ProgramPath(), "run", "--config", scratch.Write("fxfix.toml", settings)};
}

// Each day is a few seconds that hold as many events as a usual window.
std::vector<double> LiveThroughDays(int count) {
  const Rulebook rules = LoadRulebook();
  const test::Scratch scratch;
  test::Running appliance(Appliance(scratch, "source = 'sockets'\nports = [{interface = 'lo'}]"));
  appliance.AwaitOutput(R"("event":"start")");
  std::vector<double> resident;
  for (Date date = MakeDate(2026, 1, 26); std::ssize(resident) < count;
       date += std::chrono::days{1}) {
    if (IsWeekend(date)) continue;
    const Timestamp end = rules.chicago.At(date, std::chrono::hours{9});
    const sim::Scenario scenario{.date = date,
                                 .window = Window{end - seconds{2}, end},
                                 .lead = seconds{1},
                                 .tail = seconds{1},
                                 .pace_per_cent = 3'000};
    sim::Broadcast(sim::Deliver(sim::Simulate(rules, scenario), 1), "lo");
    appliance.AwaitOutput(fmt::format(R"("subject":"6EH6 {})", FormatDate(date)));
    resident.push_back(ResidentIn(appliance));
  }
  if (appliance.Stop().status != 0 ||
      test::Fxfix({"verify", "--store", scratch.Path("fxfix.db")}).status != 0)
    throw Error("the appliance failed, or its store does not verify");
  return resident;
}

}  // namespace

void MeasureMemory(Figures& figures) {
  const std::vector<double> resident = LiveThroughDays(10);
  std::string days;
  for (const double mb : resident) days += fmt::format("{:.1f} ", mb);
  const double most = *std::max_element(resident.begin(), resident.end());
  figures.Add("run on sockets, at rest after each of ten weekdays", days + "MB", "32 MB",
              most < 32);
  const double growth = resident.back() - resident[4];
  figures.Add("  its growth in the second week", fmt::format("{:.2f} MB", growth),
              "flat, to 0.5 MB", growth < 0.5);

  const test::Scratch scratch;
  test::Running appliance(Appliance(scratch,
                                    "source = 'dpdk'\nidle_sleep_us = 1000\neal = ['--no-huge', "
                                    "'-m', '128', '--no-pci', '--no-shconf']\n"
                                    "ports = [{device = 'net_ring0', address = '192.0.2.10'}]"));
  appliance.AwaitOutput(R"("event":"start")");
  const double under_dpdk = ResidentIn(appliance, "nohuge");
  figures.Add("run on DPDK, at its start, the pool aside", fmt::format("{:.1f} MB", under_dpdk),
              "32 MB", under_dpdk < 32);
}

}  // namespace fxfix::bench
