// Times replay processes on captures in the page cache, against processes that only read the same
// file, and counts their instructions.
#include <sched.h>

#include <filesystem>

#include "bench/bench.hpp"
#include "bench/measure.hpp"
#include "host/base/values/error.hpp"
#include "tests/support/json.hpp"
#include "tests/support/process.hpp"
#include "tests/support/scratch.hpp"

namespace fxfix::bench {
namespace {

constexpr std::int64_t kPackets = 2'000'000;
constexpr double kTimesDd = 2.5;

struct Load {
  std::string file;
  Words replay;
  double trades = 0;
};

Words WithMore(Words words, const Words& more) {
  words.insert(words.end(), more.begin(), more.end());
  return words;
}

void RunOrThrow(const Words& words) {
  const test::ProcessResult ran = test::RunCommand(words);
  if (ran.status != 0) throw Error("{} failed:\n{}", words.front(), ran.err);
}

// Checks that replay's fixings are final and right.
Load WriteLoad(const std::string& file, std::int64_t packets, const Words& options = {}) {
  const test::ProcessResult simulated = test::Fxfix(
      WithMore({"simulate", file, "--load", std::to_string(packets), "--format", "json"}, options));
  if (simulated.status != 0) throw Error("{}", simulated.err);
  RunOrThrow({"sync", file});

  Load load{file, {test::ProgramPath(), "replay", file, "--format", "json"}};
  for (const std::string& symbol :
       test::LinesOf(test::JsonRows(simulated.out, "/fixings", {"symbol"})))
    load.replay.insert(load.replay.end(), {"--symbol", symbol});
  for (const std::string& trades :
       test::LinesOf(test::JsonRows(simulated.out, "/fixings", {"trades"})))
    load.trades += std::stod(trades);

  const test::ProcessResult replayed = test::RunCommand(load.replay);
  const auto answers = [](const test::ProcessResult& ran) {
    auto rows = test::LinesOf(test::JsonRows(
        ran.out, "/fixings", {"symbol", "tier", "price", "unrounded", "trades", "volume"}));
    std::sort(rows.begin(), rows.end());
    return rows;
  };
  if (replayed.status != 0 || answers(replayed) != answers(simulated))
    throw Error("replay's fixings of {} are not final and right:\n{}", file, replayed.err);
  return load;
}

Words ReplayOf(const Load& load, const std::string& file) {
  Words words = load.replay;
  std::replace(words.begin(), words.end(), load.file, file);
  return words;
}

Words OnOneCore(const Words& words) {
  return WithMore({"taskset", "-c", std::to_string(sched_getcpu())}, words);
}

Words DayOptions() { return {"--shape", "day", "--both-lines"}; }

void CompareWithPeers(const test::Scratch& scratch, const Load& usual, Figures& figures) {
  const Load day = WriteLoad(scratch.Path("day.pcap"), kPackets, DayOptions());
  const std::string packed = usual.file + ".zst";
  RunOrThrow({"zstd", "-q", usual.file, "-o", packed});
  // Read back from the disk, a file may be cached in larger pages, which speeds dd up most.
  const Load reread = WriteLoad(scratch.Path("reread.pcap"), kPackets);
  RunOrThrow({"dd", "if=" + reread.file, "iflag=nocache", "count=0"});

  auto took = TimeSideBySide({{"window", usual.replay},
                              {"dd window", DdOf(usual.file)},
                              {"libpcap", {FXFIX_PCAP_LOOP, usual.file}},
                              {"one core", OnOneCore(usual.replay)},
                              {"day", day.replay},
                              {"dd day", DdOf(day.file)},
                              {"reread", reread.replay},
                              {"dd reread", DdOf(reread.file)},
                              {"packed", ReplayOf(usual, packed)},
                              {"zstd", {"zstd", "-q", "-t", packed}}});
  const auto compare = [&](std::string_view what, const char* ours, const char* other,
                           std::string_view peer, std::optional<double> target) {
    const double ratio = took[ours] / took[other];
    const std::string text = fmt::format("{:.0f} ms, {:.2f} x the {:.0f} ms of {}", took[ours],
                                         ratio, took[other], peer);
    if (!target) return figures.Add(what, text);
    figures.Add(what, text, fmt::format("{} x", *target), ratio <= *target);
    figures.Plot(fmt::format("{}, against {}", what, peer), ratio, target);
  };
  compare("2 M packets in a window", "window", "dd window", "dd", kTimesDd);
  compare("2 M packets in a window", "window", "libpcap", "libpcap's loop", 1);
  compare("The same on one core", "one core", "dd window", "dd", {});
  compare("The same read back from the disk", "reread", "dd reread", "dd", kTimesDd);
  compare("The same packed", "packed", "zstd", "zstd -t", 1.1);
  compare("A day of 2 M packets on both lines", "day", "dd day", "dd", kTimesDd);
  for (const std::string& file : {day.file, reread.file, packed}) std::filesystem::remove(file);
}

void MeasureScaling(const test::Scratch& scratch, const Load& usual, Figures& figures) {
  const Load longer = WriteLoad(scratch.Path("long.pcap"), 10 * kPackets);
  auto took = TimeSideBySide(
      {{"usual", usual.replay},
       {"longer", longer.replay, 7},
       {"lines", WriteLoad(scratch.Path("lines.pcap"), kPackets, {"--both-lines"}).replay},
       {"instruments",
        WriteLoad(scratch.Path("many.pcap"), kPackets, {"--instruments", "200"}).replay},
       {"start", WriteLoad(scratch.Path("tiny.pcap"), 2'000).replay}});
  figures.Add("2,000 packets: the start and the exit", fmt::format("{:.0f} ms", took["start"]));
  for (const auto& [name, what, frames] : {std::tuple("lines", "The window on both lines", 2),
                                           std::tuple("instruments", "With 200 instruments", 1)}) {
    const double ratio = took[name] / frames / took["usual"];
    figures.Add(what, fmt::format("{:.0f} ms, {:.2f} x the cost a frame", took[name], ratio),
                "1.5 x", ratio <= 1.5);
  }
  const double times = took["longer"] / took["usual"];
  figures.Add("With ten times the packets",
              fmt::format("{:.0f} ms, {:.1f} x", took["longer"], times), "11 x", times <= 11);
  const double usual_mb = PeakMegabytes(usual.replay);
  const double longer_mb = PeakMegabytes(longer.replay);
  const double bytes_a_trade = (longer_mb - usual_mb) * 1e6 / (longer.trades - usual.trades);
  figures.Add("  their peak memory",
              fmt::format("{:.0f} MB and {:.0f} MB: {:.0f} bytes for each more trade", usual_mb,
                          longer_mb, bytes_a_trade),
              "a trade's 32 bytes, to a tenth", bytes_a_trade <= 35.2);
}

void MeasureDays(const test::Scratch& scratch, Figures& figures) {
  const std::string folder = scratch.Path("days");
  std::filesystem::create_directory(folder);
  Words replay;
  for (const std::string date : {"2026-03-03", "2026-03-04", "2026-03-05", "2026-03-06"}) {
    const Load day = WriteLoad(fmt::format("{}/{}.pcap", folder, date), kPackets / 4,
                               WithMore(DayOptions(), {"--date", date}));
    RunOrThrow({"zstd", "-q", "--rm", day.file});
    replay = ReplayOf(day, folder);
  }
  auto took = TimeSideBySide({{"one", OnOneCore(WithMore(replay, {"--jobs", "1"})), 7},
                              {"all", WithMore(replay, {"--jobs", "all"}), 7}});
  figures.Add("Four packed days, with --jobs all",
              fmt::format("{:.0f} ms, {:.2f} x as fast as on one core", took["all"],
                          took["one"] / took["all"]));
}

void CountPackets(const test::Scratch& scratch, Figures& figures) {
  constexpr std::int64_t kFewer = 100'000;
  const auto count = [&](const Words& options, int lines) {
    return CountEach(WriteLoad(scratch.Path("fewer.pcap"), kFewer, options).replay,
                     WriteLoad(scratch.Path("more.pcap"), 2 * kFewer, options).replay,
                     static_cast<double>(kFewer * lines));
  };
  const Counts window = count({}, 1);
  figures.Add("Each packet of the window", window.Text(), "300 instructions",
              window.instructions <= 300);
  figures.Add("Each frame of the window on both lines", count({"--both-lines"}, 2).Text());
  const Counts day = count(DayOptions(), 2);
  figures.Add("Each frame of the day", day.Text(), "300 instructions", day.instructions <= 300);
}

}  // namespace

void MeasureReplay(Figures& figures) {
  const test::Scratch scratch;
  const Load usual = WriteLoad(scratch.Path("load.pcap"), kPackets);
  CompareWithPeers(scratch, usual, figures);
  MeasureScaling(scratch, usual, figures);
  MeasureDays(scratch, figures);
  CountPackets(scratch, figures);
}

}  // namespace fxfix::bench
