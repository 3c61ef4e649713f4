// Times entire processes that decide a million simulated positions, in books of several shapes.
#include <array>
#include <fstream>

#include "bench/bench.hpp"
#include "bench/measure.hpp"
#include "host/base/values/error.hpp"
#include "host/base/values/random.hpp"
#include "host/base/values/ratio.hpp"
#include "host/rules/calendar.hpp"
#include "tests/support/json.hpp"
#include "tests/support/process.hpp"
#include "tests/support/scratch.hpp"

namespace fxfix::bench {
namespace {

constexpr std::size_t kBookRows = 1'000'000;
constexpr int kBookAccounts = 5'000;
constexpr double kMostBookMilliseconds = 1'500;
constexpr double kMostBookMegabytes = 150;

// A short capture, and the fixings in it.
struct BookMarket {
  std::string capture;
  Date date = MakeDate(2026, 3, 6);
  std::map<std::string, Decimal, std::less<>> prices{};
};

struct BookOption {
  Expiry expiry;
  bool is_call = false;
  Decimal strike;
  bool is_in_the_money = false;
};

struct BookRow {
  std::size_t number = 0;
  std::string account;
  const BookOption& option;
  int quantity = 0;
};

std::string PlainCells(const BookRow& row) {
  const BookOption& option = row.option;
  return fmt::format("{},{},{},{},{}", row.account, option.expiry.Code().View(),
                     FormatDate(option.expiry.date), option.is_call ? "call" : "put",
                     option.strike.ToString());
}

std::string PlainRow(const BookRow& row) {
  return fmt::format("{},{}", PlainCells(row), row.quantity);
}

std::string GlobexRow(const BookRow& row) {
  const BookOption& option = row.option;
  const auto month = static_cast<unsigned>(MonthOf(option.expiry.date).month());
  return fmt::format("{},{}{}6 {}{},{}", row.account, option.expiry.Code().View(),
                     kMonthCodes[month - 1], option.is_call ? 'C' : 'P', option.strike.ToString(),
                     row.quantity);
}

std::string DescribedRow(const BookRow& row) {
  const BookOption& option = row.option;
  return fmt::format("{},FOP ({}) Mar06'26 {} {} @CME,{}", row.account, option.expiry.Code().View(),
                     option.strike.ToString(), option.is_call ? "CALL" : "PUT", row.quantity);
}

std::string RowOfLot(const BookRow& row) {
  return fmt::format("{},{},{},T{},2026-02-{:02},trader{},0.{:04},USD,open", PlainCells(row),
                     row.quantity < 0 ? "Sell" : "Buy", std::abs(row.quantity),
                     10'000'000 + row.number, 1 + row.number % 28, row.number % 40,
                     row.number % 997);
}

struct BookShape {
  std::string_view name;
  std::string_view header;
  std::string (*row)(const BookRow&);
  std::size_t months = 1;  // over which the expiries are spread
};

constexpr std::string_view kPlainBookHeader = "account,product,expiry,type,strike,quantity";
constexpr std::array kBookShapes{
    BookShape{"plain columns", kPlainBookHeader, PlainRow},
    BookShape{"Globex symbols", "Account,Symbol,Quantity", GlobexRow},
    BookShape{"descriptions", "Account,Financial Instrument,Position", DescribedRow},
    BookShape{"lots in 13 columns",
              "account,product,expiry,type,strike,side,quantity,trade_id,trade_date,trader,"
              "trade_price,currency,status",
              RowOfLot},
    BookShape{"a quarter expiring", kPlainBookHeader, PlainRow, 4},
};

BookMarket SimulateBookMarket(const test::Scratch& scratch) {
  BookMarket market{scratch.Path("market.pcap")};
  const auto ran = test::Fxfix({"simulate", market.capture, "--load", "2000", "--format", "json"});
  if (ran.status != 0) throw Error("{}", ran.err);
  const auto symbols = test::LinesOf(test::JsonRows(ran.out, "/fixings", {"symbol"}));
  const auto prices = test::LinesOf(test::JsonRows(ran.out, "/fixings", {"price"}));
  for (std::size_t i = 0; i < symbols.size(); ++i)
    market.prices[symbols[i]] = Decimal::TryParse(prices.at(i)).value();
  return market;
}

// The monthlies on the simulated futures: about 3,200 series, however many months they span.
std::vector<BookOption> OptionsOfBook(const BookMarket& market, std::size_t months) {
  const Calendar calendar(test::BuiltIn());
  const Date last = market.date + std::chrono::days{32 * static_cast<int>(months - 1)};
  const int each_side = 200 / static_cast<int>(months);
  std::vector<BookOption> options;
  for (const Expiry& expiry : calendar.Between({market.date, last})) {
    const Future& future = *expiry.product->future;
    const auto price = market.prices.find(future.root + "H6");
    if (price == market.prices.end() || expiry.product->weekly_on ||
        expiry.product->volatility_quoted)
      continue;
    const Decimal step = future.listing->interval * Decimal(25, 2);
    for (int away = -each_side; away < each_side; ++away) {
      const Decimal strike =
          (*TryRound({price->second}, step) + Decimal(away, 0) * step).Trimmed(4);
      options.push_back({expiry, true, strike, strike <= price->second});
      options.push_back({expiry, false, strike, strike > price->second});
    }
  }
  return options;
}

// Returns the futures that each expiring row must give.
std::vector<int> WriteShapedBook(const std::string& path, const BookShape& shape, std::size_t rows,
                                 const BookMarket& market) {
  const std::vector<BookOption> options = OptionsOfBook(market, shape.months);
  Random random(1);
  std::ofstream file(path);
  file << shape.header << '\n';
  std::vector<int> futures;
  futures.reserve(rows);
  for (std::size_t i = 0; i < rows; ++i) {
    const BookOption& option = options[random.Between<std::size_t>(0, options.size() - 1)];
    const int lots = random.Between(1, 500);
    const int quantity = random.OneIn(2) ? lots : -lots;
    const std::string account = fmt::format("ACCT-{:05}", random.Between(1, kBookAccounts));
    file << shape.row({i, account, option, quantity}) << '\n';
    if (option.expiry.date != market.date) continue;
    futures.push_back(option.is_in_the_money ? (option.is_call ? quantity : -quantity) : 0);
  }
  if (!file.flush()) throw Error("{} could not be written", path);
  return futures;
}

Words ExerciseOfBook(const std::string& book, const BookMarket& market, const char* format) {
  Words words{test::ProgramPath(), "exercise", "--date",   FormatDate(market.date),
              "--positions",       book,       "--format", format,
              "--fixing"};
  for (const auto& [symbol, price] : market.prices)
    words.push_back(symbol + "=" + price.ToString());
  return words;
}

// The JSON is too large to parse whole, and has each decision on a line.
void RequireFutures(Words words, const std::vector<int>& expected, const test::Scratch& scratch) {
  const std::string path = scratch.Path("decisions.json");
  words.insert(words.begin(), {"sh", "-c", R"(exec "$@" >"$0")", path});
  if (const auto ran = test::RunCommand(words); ran.status != 0) throw Error("{}", ran.err);
  constexpr std::string_view kKey = R"("futures":)";
  std::ifstream file(path);
  std::vector<int> futures;
  for (std::string line; std::getline(file, line);) {
    if (line.find(R"("decision":)") != std::string::npos)
      futures.push_back(std::stoi(line.substr(line.find(kKey) + kKey.size())));
  }
  std::remove(path.c_str());
  if (futures != expected) throw Error("the decisions of `{}` are wrong", Join(words, " "));
}

// Both books are long enough to hold nearly every series and hedge, so that only the rows differ.
Counts CountEachBookRow(const BookShape& shape, const BookMarket& market,
                        const test::Scratch& scratch) {
  constexpr std::size_t kRows = 100'000;
  const std::array paths{scratch.Path("shorter.csv"), scratch.Path("longer.csv")};
  WriteShapedBook(paths[0], shape, kRows, market);
  WriteShapedBook(paths[1], shape, 2 * kRows, market);
  return CountEach(ExerciseOfBook(paths[0], market, "json"),
                   ExerciseOfBook(paths[1], market, "json"), kRows);
}

}  // namespace

void MeasurePositions(Figures& figures) {
  constexpr int kRuns = 5;
  const test::Scratch scratch;
  const BookMarket market = SimulateBookMarket(scratch);
  const std::string book = scratch.Path("book.csv");
  const Words replay{test::ProgramPath(), "replay", market.capture, "--positions", book,
                     "--format",          "json"};
  for (const BookShape& shape : kBookShapes) {
    const std::vector<int> futures = WriteShapedBook(book, shape, kBookRows, market);
    std::vector<Timed> processes{{fmt::format("A million positions to JSON: {}", shape.name),
                                  ExerciseOfBook(book, market, "json"), kRuns}};
    RequireFutures(processes.front().words, futures, scratch);
    if (&shape == kBookShapes.data()) {
      RequireFutures(replay, futures, scratch);
      processes.insert(processes.end(),
                       {{"  by replay --positions", replay, kRuns},
                        {"  to CSV", ExerciseOfBook(book, market, "csv"), kRuns},
                        {"  to a table", ExerciseOfBook(book, market, "table"), kRuns}});
    }
    const auto took = TimeSideBySide(processes);
    for (const Timed& process : processes) {
      const double milliseconds = took.at(process.name);
      const double megabytes = PeakMegabytes(process.words);
      figures.Add(process.name, fmt::format("{:.0f} ms, {:.0f} MB", milliseconds, megabytes),
                  "1.5 s, 150 MB",
                  milliseconds <= kMostBookMilliseconds && megabytes <= kMostBookMegabytes);
    }
    figures.Add("  each row, to JSON", CountEachBookRow(shape, market, scratch).Text());
  }
}

}  // namespace fxfix::bench
