// The quick ways of reading ticks against the plain ones, and several threads against one.
#include "host/base/values/random.hpp"
#include "host/market/ticks/cached_map.hpp"
#include "host/market/ticks/readers/plain_columns.hpp"
#include "host/market/ticks/readers/row_times.hpp"
#include "host/market/ticks/tick_file.hpp"
#include "sim/exchange/databento_files.hpp"
#include "sim/exchange/vendor_files.hpp"
#include "tests/support/replay_contents.hpp"

namespace fxfix::test::tick_pieces {
namespace {

using std::chrono::seconds;

void Damage(std::string& text, std::size_t from, Random& random) {
  constexpr std::string_view kBytes = "0159.,:;-+ \"\n\r#xZ=|\xe9";
  const char byte = kBytes[random.Between<std::size_t>(0, kBytes.size() - 1)];
  text.replace(random.Between(from, text.size() - 1), random.Between(0U, 1U),
               random.Between(0U, 1U), byte);
}

// Every tick, and then the error or what is known of the file.
std::string Trace(const std::string& path, PieceOptions pieces) {
  std::string trace;
  const auto note = [&](const Tick& tick) {
    trace += fmt::format("{} {} {} {} {} {} {} {} {}\n", static_cast<int>(tick.kind),
                         tick.symbol.View(), tick.trade.time.time_since_epoch().count(),
                         tick.trade.price.billionths, tick.trade.size, tick.quote.bid.billionths,
                         tick.quote.ask.billionths, tick.serial, tick.objection);
  };
  const std::string error = ErrorOf([&] {
    InputStream stream{Input(path)};
    const TickFacts facts =
        ReadTicks(TryRecogniseTicks(stream).value(), stream, {.pieces = pieces}, {.tick = note});
    trace += fmt::format("{} records {}", facts.records, facts.warning.value_or(""));
  });
  return trace + error;
}

const sim::Session& Market() {
  static const sim::Session kMarket = sim::Simulate(
      BuiltIn(), {.lead = seconds{1}, .tail = seconds{1}, .pairs = 3, .pace_per_cent = 100});
  return kMarket;
}

std::string TurnedRound(std::string_view text) {
  const std::string header = std::string(TakeUntil(text, '\n')) + "\n";
  std::string rows;
  while (!text.empty()) rows.insert(0, std::string(TakeUntil(text, '\n')) + "\n");
  return header + rows;
}

TEST(TicksInPieces, AreTheSameWithAnyCutsAndThreads) {
  using sim::Schema;
  sim::Extract start{sim::RowsOf(Market())};
  start.rows.resize(150);
  const std::string trades = ToPlainCsv(Market(), Schema::kTrades);
  const std::string databento = ToDatabentoCsv(start, Schema::kTopOfBook, /*pretty=*/true);
  Random random(NumberFromEnvironment("FXFIX_FILE_SEED", 1));
  const Scratch scratch;
  int refused = 0;
  for (const std::string& sound :
       {trades, TurnedRound(trades), ReplaceAll(ReplaceAll(trades, ",", ";"), "\n", "\r\n"),
        ToTimeAndSales(Market(), BuiltIn().chicago), databento, sim::CsvAsJson(databento),
        ToFixText(Market(), start)}) {
    const std::string whole = Trace(scratch.Write("ticks", sound), {});
    EXPECT_HAS(whole, " records no error");
    for (std::uint64_t run = 0; run < NumberFromEnvironment("FXFIX_FILE_RUNS", 12); ++run) {
      std::string text = sound;
      for (std::uint64_t count = run % 4; count > 0; --count) Damage(text, 1'000, random);
      const std::string path = scratch.Write("ticks", text);
      const auto bytes = random.Between<std::size_t>(600, 1'000);
      const std::string alone = Trace(path, {bytes, 0});
      ASSERT_EQ(Trace(path, {bytes, 1 + run % 3}), alone) << Printable(text);
      ASSERT_TRUE(text != sound || alone == whole) << bytes << " bytes of " << Printable(text);
      refused += alone.ends_with("no error") ? 0 : 1;
    }
  }
  EXPECT_GT(refused, 10) << "the damage must bite";
}

TEST(TicksInPieces, NameTheLineOfABadRowWhereverItIs) {
  const std::string trades = ToPlainCsv(Market(), sim::Schema::kTrades);
  const Scratch scratch;
  std::size_t line = 1;
  for (std::size_t at = trades.find('\n'); at + 1 < trades.size(); at = trades.find('\n', at + 1)) {
    if (++line % 7 != 0) continue;
    const std::string text =
        std::string(trades).insert(at + 1, "2026-03-06T03:00:00Z,6EH6,1.o8,1\n");
    EXPECT_HAS(Trace(scratch.Write("ticks", text), {500, 2}),
               fmt::format("ticks:{}: price \"1.o8\" is not a number", line));
  }
}

// A formula around a cell needs libcsv, and a plus sign the full parser of numbers.
TEST(TicksInPieces, AreTheSameWhenNoRowIsRoutine) {
  const Scratch scratch;
  for (const sim::Schema schema : {sim::Schema::kTrades, sim::Schema::kTopOfBook}) {
    const std::string routine = ToPlainCsv(Market(), schema);
    std::string odd = routine;
    for (const sim::Listed& listed : Market().listed) {
      const std::string& symbol = listed.definition.symbol;
      odd = ReplaceAll(
          ReplaceAll(odd, fmt::format("{},", symbol), fmt::format("=\"{}\",+", symbol)), "+,", ",");
    }
    ASSERT_NE(odd, routine);
    const std::string trace = Trace(scratch.Write("ticks", routine), {4'000, 1});
    EXPECT_HAS(trace, " records no error");
    EXPECT_EQ(Trace(scratch.Write("ticks", odd), {4'000, 1}), trace);
  }
}

// One row's cells, at a time of day around the hour that Chicago's clocks skip on that date.
std::string SpellTime(std::string_view spelling, std::int64_t second, Random& random) {
  std::string decimals = fmt::format("{:09}", random.Between(0, 999'999'999));
  const std::string millis = decimals.substr(0, 3);
  decimals = ("." + decimals).substr(0, random.OneIn(8) ? 0 : random.Between(2U, 10U));
  return fmt::format(fmt::runtime(spelling), second / 3'600, second / 60 % 60, second % 60,
                     decimals, millis, second, 1'772'928'000 + second,
                     random.OneIn(20) ? "UTC" : "CT", random.OneIn(20) ? 9 : 8);
}

TEST(TicksInPieces, HaveTheTimesThatAReaderWithNoMemoryGives) {
  Random random(NumberFromEnvironment("FXFIX_FILE_SEED", 1));
  for (const auto& [headings, spelling] : std::vector<std::pair<std::string, std::string>>{
           {"time", "2026-03-08T{0:02}:{1:02}:{2:02}{3}Z"},
           {"time", "2026-03-08 {0:02}:{1:02}:{2:02}{3}-06:00"},
           {"time", "2026-03-08 {0:02}:{1:02}:{2:02}{3}"},
           {"time", "2026-03-08 {0:02}:{1:02}:{2:02}{3} {7}"},
           {"time", "8-Mar-26 {0}:{1:02}:{2}:{4} AM"},
           {"time", "20260308 {0:02}{1:02}{2:02} {4}0000"},
           {"time", "20260308{0:02}{1:02}{2:02}{4}"},
           {"time", "{6}{3}"},
           {"time", "{6}{4}"},
           {"date;time", "2026-03-0{8};{0:02}:{1:02}:{2:02}{3}"},
           {"time;tz", "2026-03-08 {0:02}:{1:02}:{2:02}{3};{7}"},
           {"date;hhmmss", "20260308;{0}{1:02}{2:02}{4}"},
           {"date;ms_of_day", "20260308;{5}{4}"},
           {"date;seconds_of_day", "20260308;{5}{3}"}}) {
    std::string text = "price;" + headings + "\n";
    std::string sound = text;
    for (std::int64_t row = 0; row < 400; ++row) {
      // Into the skipped hour, and then out of it.
      const std::int64_t second = (row < 200 ? 7'180 : 10'730) + row / 4 + random.Between(-2, 2);
      std::string cells = SpellTime(spelling, second, random);
      sound += "1;" + cells + "\n";
      if (random.OneIn(8)) Damage(cells, 0, random);
      if (cells.find_first_of("\"\n\r") == std::string::npos &&
          std::ranges::count(cells, ';') == std::ranges::count(headings, ';'))
        text += "1;" + cells + "\n";
    }
    const CsvTable table(text, "ticks", plain_csv::AllColumns());
    const bool names_zone = spelling.ends_with("{7}");
    const plain_csv::RowTimes fresh(
        CsvTable(sound, "ticks", plain_csv::AllColumns()),
        {.zone = names_zone ? std::nullopt : std::optional(BuiltIn().chicago)});
    plain_csv::RowTimes used = fresh;
    std::size_t read = 0;
    for (std::size_t i = 0; i < table.size(); ++i) {
      const auto time_by = [&](plain_csv::RowTimes& times) {
        std::string time;
        const std::string error = ErrorOf([&] { time = FormatUtc(times.Own(table[i])); });
        return time + error;
      };
      plain_csv::RowTimes unused = fresh;
      const std::string time = time_by(unused);
      ASSERT_EQ(time_by(used), time) << table[i].Cell(plain_csv::TimeColumn());
      read += time.ends_with("no error") ? 1U : 0U;
    }
    EXPECT_GT(read, 300U) << spelling;
  }
}

TEST(TicksInPieces, FindKeysThatShareAPlaceInTheCache) {
  CachedMap<std::string, int, 2> cached;
  std::map<std::string, int> plain;
  Random random(1);
  for (int i = 0; i < 5'000; ++i) {
    std::string key(random.Between<std::size_t>(0, 26), 'a');
    if (!key.empty()) key[random.Between<std::size_t>(0, key.size() - 1)] = 'b';
    ASSERT_EQ(cached.FindOrAdd(key, i), plain.try_emplace(key, i).first->second) << key;
  }
}

}  // namespace
}  // namespace fxfix::test::tick_pieces
