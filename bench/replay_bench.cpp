// Times replay processes on files in the page cache, against processes that only read the same
// file.
#include <sched.h>

#include <map>

#include "bench/bench.hpp"
#include "bench/measure.hpp"
#include "host/base/values/error.hpp"
#include "tests/support/json.hpp"
#include "tests/support/process.hpp"
#include "tests/support/scratch.hpp"

namespace fxfix::bench {
namespace {

constexpr std::int64_t kPackets = 2'000'000;

struct Load {
  Words replay;
  double resident_mb = 0;
  double trades = 0;
};

Load WriteLoad(const std::string& file, std::int64_t packets, Words options = {}) {
  options.insert(options.end(), {file, "--load", std::to_string(packets), "--format", "json"});
  options.insert(options.begin(), "simulate");
  const test::ProcessResult simulated = test::Fxfix(options);
  if (simulated.status != 0 || test::RunCommand({"sync", file}).status != 0)
    throw Error("{}", simulated.err);

  Load load{{test::ProgramPath(), "replay", file, "--format", "json"}};
  for (const std::string& symbol :
       test::LinesOf(test::JsonRows(simulated.out, "/fixings", {"symbol"})))
    load.replay.insert(load.replay.end(), {"--symbol", symbol});
  for (const std::string& trades :
       test::LinesOf(test::JsonRows(simulated.out, "/fixings", {"trades"})))
    load.trades += std::stod(trades);

  // A direct child would inherit this process's peak memory.
  Words measured = load.replay;
  measured.insert(measured.begin(), {"/usr/bin/time", "--format=%M"});
  const test::ProcessResult replayed = test::RunCommand(measured);
  const auto answers = [](const test::ProcessResult& ran) {
    auto rows = test::LinesOf(test::JsonRows(
        ran.out, "/fixings", {"symbol", "tier", "price", "unrounded", "trades", "volume"}));
    std::sort(rows.begin(), rows.end());
    return rows;
  };
  if (replayed.status != 0 || answers(replayed) != answers(simulated))
    throw Error("replay's fixings of {} are not final and right:\n{}", file, replayed.err);
  load.resident_mb = std::stod(replayed.err) * 1'024 / 1e6;
  return load;
}

}  // namespace

void MeasureReplay(Figures& figures) {
  const test::Scratch scratch;
  const std::string file = scratch.Path("load.pcap");
  const Load usual = WriteLoad(file, kPackets);
  const Load longer = WriteLoad(scratch.Path("long.pcap"), 10 * kPackets);
  Words confined{"taskset", "-c", std::to_string(sched_getcpu())};
  confined.insert(confined.end(), usual.replay.begin(), usual.replay.end());
  std::vector<Timed> timed;
  timed.push_back({"usual", usual.replay});
  timed.push_back({"confined", confined});
  timed.push_back({"longer", longer.replay, 7});
  timed.push_back(
      {"lines", WriteLoad(scratch.Path("lines.pcap"), kPackets, {"--both-lines"}).replay});
  timed.push_back(
      {"instruments",
       WriteLoad(scratch.Path("many.pcap"), kPackets, {"--instruments", "200"}).replay});
  timed.push_back({"start", WriteLoad(scratch.Path("tiny.pcap"), 2'000).replay});
  // Read back from the disk, a file may be cached in larger pages, which speeds dd up most.
  const std::string reread = scratch.Path("reread.pcap");
  timed.push_back({"reread", WriteLoad(reread, kPackets).replay});
  timed.push_back({"dd reread", {"dd", "if=" + reread, "of=/dev/null", "bs=1M"}});
  if (test::RunCommand({"dd", "if=" + reread, "iflag=nocache", "count=0"}).status != 0)
    throw Error("dd could not drop {} from the cache", reread);
  timed.push_back({"libpcap", {FXFIX_PCAP_LOOP, file}});
  timed.push_back({"dd", {"dd", "if=" + file, "of=/dev/null", "bs=1M"}});

  auto took = TimeSideBySide(timed);
  const auto against_dd = [&](const char* name) {
    return fmt::format("{:.0f} ms, {:.1f} M packets/s, {:.2f} x dd", took[name],
                       kPackets / took[name] / 1e3, took[name] / took["dd"]);
  };
  figures.Add("dd bs=1M, 2 M packets", fmt::format("{:.0f} ms", took["dd"]));
  figures.Add("A bare libpcap loop", against_dd("libpcap"), "slower than replay",
              took["usual"] < took["libpcap"]);
  figures.Add("replay", against_dd("usual"), "4 x dd", took["usual"] <= 4 * took["dd"]);
  const double against_reread = took["reread"] / took["dd reread"];
  figures.Add("  of the file read back from the disk",
              fmt::format("{:.0f} ms, {:.2f} x dd's {:.0f} ms", took["reread"], against_reread,
                          took["dd reread"]),
              "4 x dd", against_reread <= 4);
  figures.Add("  held to one core", against_dd("confined"));
  figures.Add("  of 2,000 packets: its start and exit", fmt::format("{:.0f} ms", took["start"]));
  for (const auto& [name, what, frames] :
       {std::tuple("lines", "  with both lines", 2),
        std::tuple("instruments", "  with 200 instruments", 1)}) {
    const double ratio = took[name] / frames / took["usual"];
    figures.Add(what, fmt::format("{:.0f} ms, {:.2f} x the cost a frame", took[name], ratio),
                "1.5 x", ratio <= 1.5);
  }
  const double times = took["longer"] / took["usual"];
  figures.Add("  of ten times the packets",
              fmt::format("{:.0f} ms, {:.1f} x", took["longer"], times), "11 x", times <= 11);
  const double bytes_a_trade =
      (longer.resident_mb - usual.resident_mb) * 1e6 / (longer.trades - usual.trades);
  figures.Add("  their peak memory",
              fmt::format("{:.0f} MB and {:.0f} MB: {:.0f} bytes for each more trade",
                          usual.resident_mb, longer.resident_mb, bytes_a_trade),
              "a trade's 32 bytes, to a tenth", bytes_a_trade <= 35.2);
}

}  // namespace fxfix::bench
