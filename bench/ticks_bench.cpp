// A simulated day of ticks in several formats, beside dd, and beside DuckDB where it is installed.
#include <fstream>
#include <functional>

#include "bench/bench.hpp"
#include "bench/measure.hpp"
#include "host/base/values/error.hpp"
#include "host/base/values/random.hpp"
#include "host/base/values/ratio.hpp"
#include "sim/exchange/vendor_files.hpp"
#include "tests/support/process.hpp"

namespace fxfix::bench::ticks {
namespace {

constexpr std::int64_t kRowsOfADay = 3'000'000;
constexpr Duration kTradingDay = std::chrono::hours{23};
constexpr Duration kStep = kTradingDay / kRowsOfADay;

struct Format {
  std::string_view name;
  std::string_view file;
  int trades_per_cent = 100;
  // With no rows, it gives what a file starts with.
  std::function<std::string(const sim::Extract&)> write;
  Words flags{};
  std::string query{};  // DuckDB's: what follows FROM, with the file as {}
};

// Of the first future's trades in the window.
struct Sums {
  [[nodiscard]] std::string Vwap() const {
    return TryRound({{value, Price::kPlaces}, {volume, 0}}, {1, 12}).value().ToString();
  }

  std::int64_t trades = 0;
  std::int64_t volume = 0;
  Int128 value = 0;
};

std::string ShortPrice(const sim::VendorRow& row, Price price) {
  return Decimal(row.Billionths(price), Price::kPlaces).Trimmed(5).ToString();
}

std::string WriteIsoCsv(const sim::Extract& extract) {
  std::string text = "time,symbol,price,size\n";
  for (const sim::VendorRow& row : extract.rows) {
    text += fmt::format("{},{},{},{}\n", FormatUtc(row.time), row.listing->definition.symbol,
                        ShortPrice(row, row.trade->price), row.trade->size);
  }
  return text;
}

// Trades, bids and asks, as a program on Windows exports them.
std::string WriteTypedCsv(const sim::Extract& extract) {
  const TimeZone& chicago = test::BuiltIn().chicago;
  std::string text = "Date;Time;Symbol;Type;Price;Size;Exchange\r\n";
  for (const sim::VendorRow& row : extract.rows) {
    const bool is_bid = row.sequence % 2 == 0;
    const Price price = row.trade ? row.trade->price : is_bid ? row.top.bid : row.top.ask;
    text +=
        fmt::format("{};{};\"{}\";\"{}\";{};{};\"CME\"\r\n", FormatDate(chicago.DateOf(row.time)),
                    chicago.FormatTime(row.time), row.listing->definition.symbol,
                    row.trade ? "TRADE"
                    : is_bid  ? "BID"
                              : "ASK",
                    ShortPrice(row, price), row.trade ? row.trade->size : 5);
  }
  return text;
}

std::vector<Format> FormatsOf(const sim::Session& market) {
  using sim::Extract;
  constexpr auto kSchema = sim::Schema::kTopOfBook;
  const auto in_window = [&](std::string_view time, auto format) {
    return fmt::format("symbol = '{0}' AND {1} >= '{2}' AND {1} < '{3}'",
                       market.listed.front().definition.symbol, time, format(market.window.start),
                       format(market.window.end));
  };
  const auto in_chicago = [](Timestamp time) { return test::BuiltIn().chicago.Format(time); };
  return {
      {"CSV, ISO times",
       "iso.csv",
       100,
       WriteIsoCsv,
       {},
       "read_csv('{}') WHERE " + in_window("time", FormatUtc)},
      {"CSV, typed rows",
       "typed.csv",
       20,
       WriteTypedCsv,
       {"--timezone", "America/Chicago"},
       "read_csv('{}') WHERE type = 'TRADE' AND " + in_window("date + time", in_chicago)},
      {"Databento's CSV",
       "mbp-1.csv",
       20,
       [](const Extract& rows) { return ToDatabentoCsv(rows, kSchema, /*pretty=*/true); },
       {},
       "read_csv('{}') WHERE action = 'T' AND " + in_window("ts_event", FormatUtc)},
      {"DBN", "mbp-1.dbn", 20,
       [&](const Extract& rows) { return ToDbn(market, kSchema, 3, rows); }},
      {"FIX text", "depth.fix", 20, [&](const Extract& rows) { return ToFixText(market, rows); }},
  };
}

// So many rows at the pace of the whole day, with the window two thirds of the way through.
Sums WriteTicks(const sim::Session& market, const Format& format, std::int64_t rows,
                const std::string& path) {
  constexpr std::size_t kRowsAtATime = 10'000;
  std::ofstream file(path, std::ios::binary);
  const std::string start = format.write({});
  file << start;
  Random random(1);
  Sums sums;
  sim::Extract extract;
  std::vector<std::uint32_t> rpt_seqs(market.listed.size());
  for (std::int64_t i = 0; i < rows; ++i) {
    const std::size_t future =
        random.OneIn(2) ? 0 : random.Between<std::size_t>(1, rpt_seqs.size() - 1);
    const sim::Listed& listed = market.listed[future];
    const std::int64_t tick = listed.definition.tick.billionths;
    const Price bid{listed.history.matches.front().trade.price.billionths +
                    tick * random.Between(-4, 4)};
    const Timestamp time = market.window.start + (i - rows * 2 / 3) * kStep +
                           std::chrono::microseconds{random.Between(0, 27'000)};
    sim::VendorRow row{time,
                       &listed,
                       {},
                       {bid, {bid.billionths + tick}},
                       static_cast<std::uint32_t>(i + 1),
                       rpt_seqs[future]};
    if (random.PerCent(format.trades_per_cent)) row.trade = {time, bid, random.Between(1, 20)};
    rpt_seqs[future] += (row.rpt_seq == 0 ? 1U : 0U) + (row.trade ? 1U : 2U);
    if (row.trade && future == 0 && market.window.Contains(time)) {
      sums = {sums.trades + 1, sums.volume + row.trade->size,
              sums.value + Int128{row.Billionths(bid)} * row.trade->size};
    }
    extract.rows.push_back(row);
    if (extract.rows.size() < kRowsAtATime && i + 1 < rows) continue;
    file << std::string_view(format.write(extract)).substr(start.size());
    extract.rows.clear();
  }
  if (!file.flush()) throw Error("{} cannot be written", path);
  return sums;
}

void RequireInOutput(const Words& words, const std::string& wanted) {
  const test::ProcessResult ran = test::RunCommand(words);
  if (ran.status != 0 || ran.out.find(wanted) == std::string::npos)
    throw Error("{} does not give {}:\n{}{}", Join(words, " "), wanted, ran.out, ran.err);
}

std::optional<std::string> FindDuckDb() {
  if (auto named = test::FromEnvironment("DUCKDB")) return named;
  const bool is_on_path = test::RunCommand({"sh", "-c", "command -v duckdb"}).status == 0;
  return is_on_path ? std::optional<std::string>("duckdb") : std::nullopt;
}

void MeasureFormat(const sim::Session& market, const Format& format, Figures& figures) {
  const test::Scratch scratch;
  const auto path_of = [&](std::int64_t rows) {
    return scratch.Path(fmt::format("{}-{}", rows, format.file));
  };
  Sums sums;
  const auto replay_of = [&](std::int64_t rows) {
    sums = WriteTicks(market, format, rows, path_of(rows));
    Words words{test::ProgramPath(), "replay", path_of(rows), "--format", "csv"};
    words.insert(words.end(), format.flags.begin(), format.flags.end());
    RequireInOutput(words, fmt::format(",{},{},{},", sums.Vwap(), sums.trades, sums.volume));
    return words;
  };
  // The second has 50,000 rows more, all near the window, which is where a row costs most.
  const Counts counts = CountEach(replay_of(50'000), replay_of(100'000), 50'000);
  const double tenth_megabytes = PeakMegabytes(replay_of(kRowsOfADay / 10));
  const Words replay = replay_of(kRowsOfADay);
  std::vector<Timed> timed{{"fxfix", replay, 7}, {"dd", DdOf(path_of(kRowsOfADay)), 7}};
  if (const auto duckdb = FindDuckDb(); duckdb && !format.query.empty()) {
    const Words query{
        *duckdb, "-csv", "-c",
        "SELECT printf('%.12f', sum(price * size) / sum(size)), count(*), sum(size) FROM " +
            fmt::format(fmt::runtime(format.query), path_of(kRowsOfADay))};
    RequireInOutput(query, fmt::format("\n{},{},{}", sums.Vwap(), sums.trades, sums.volume));
    timed.push_back({"DuckDB", query, 7});
  }
  auto times = TimeSideBySide(timed);

  const std::string name = fmt::format("Ticks in {}", format.name);
  figures.Add(name + ": 3 million rows", fmt::format("{:.0f} ms, {:.1f} times dd", times["fxfix"],
                                                     times["fxfix"] / times["dd"]));
  if (times.contains("DuckDB")) {
    const double ratio = times["fxfix"] / times["DuckDB"];
    const std::string measured = fmt::format("{:.2f} of its {:.0f} ms", ratio, times["DuckDB"]);
    figures.Add(name + ": beside DuckDB", measured, "0.5", ratio <= 0.5);
    figures.Plot(name + ", against DuckDB", ratio, 0.5);
  }
  figures.Add(name + ": each row", counts.Text());
  figures.Add(name + ": peak memory",
              fmt::format("{:.1f} MB, and {:.1f} MB for a tenth of the rows", PeakMegabytes(replay),
                          tenth_megabytes));
}

}  // namespace
}  // namespace fxfix::bench::ticks

namespace fxfix::bench {

void MeasureTicks(Figures& figures) {
  const sim::Session market = sim::Simulate(test::BuiltIn(), {.pairs = 4});
  for (const ticks::Format& format : ticks::FormatsOf(market))
    ticks::MeasureFormat(market, format, figures);
}

}  // namespace fxfix::bench
