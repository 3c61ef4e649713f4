// CME DataMine's time and sales: 23 columns with no header, in whole seconds of Chicago time.
#include <fmt/core.h>

#include <algorithm>

#include "host/base/tables/csv_stream.hpp"
#include "host/market/ticks/cached_map.hpp"
#include "host/market/ticks/future_spelling.hpp"
#include "host/market/ticks/readers/cells.hpp"
#include "host/market/ticks/readers/readers.hpp"
#include "host/market/ticks/readers/recent_time.hpp"

namespace fxfix::time_and_sales {
namespace {

constexpr std::string_view kHeader =
    "trade_date,time,sequence,session,product,class,delivery,size,strike,price,side,indicative,"
    "market,open,"
    "special_open,post_close,cancelled,inserted,late,cabinet,book,date,exchange";

constexpr Column kTime{"time"};
constexpr Column kSequence{"sequence"};
constexpr Column kSession{"session"};
constexpr Column kProduct{"product"};
constexpr Column kClass{"class"};
constexpr Column kDelivery{"delivery"};
constexpr Column kSize{"size", Column::Type::kInteger};
constexpr Column kPrice{"price", Column::Type::kNumber};
constexpr Column kSide{"side"};
constexpr Column kIndicative{"indicative"};
constexpr Column kCancelled{"cancelled"};
constexpr Column kInserted{"inserted"};
constexpr Column kDate{"date"};  // on the calendar; a trade date begins the evening before

// What holds from one row to the next.
struct Known {
  TimeZone chicago = TimeZone::Chicago();
  RecentTime time;
  CachedMap<std::string, Symbol> contracts;  // by their product and delivery
  std::string key;
};

Symbol ReadContract(const CsvTable::Row& row, Known& known) {
  const auto delivery = TryParseInteger<unsigned>(row.Text(kDelivery)).value_or(0);
  if (delivery % 100 - 1 >= kMonthCodes.size())
    row.Fail(kDelivery, "is no year and month, such as 2603");
  constexpr std::size_t kMaxContracts = 4'096;
  const std::string_view product = row.Text(kProduct);
  const std::array month{kMonthCodes[delivery % 100 - 1],
                         static_cast<char>('0' + delivery / 100 % 10)};
  known.key.assign(product).append(month.data(), month.size());
  if (const Symbol* const contract = known.contracts.Find(known.key)) return *contract;
  if (known.contracts.size() == kMaxContracts) known.contracts.Clear();
  return known.contracts[known.key] =
             SymbolOrBlank(fmt::format("{}{}{}", GlobexRootOf(product), month[0], month[1]));
}

Timestamp ReadTime(const CsvTable::Row& row, Known& known) {
  const RecentTime::Cells cells{row.Text(kTime), row.Cell(kDate)};
  if (const auto time = known.time.TryRead(cells)) return *time;
  std::string clock(cells.time);
  if (clock.size() == 6 && clock.find(':') == std::string::npos)
    clock.insert(4, ":").insert(2, ":");
  const auto written = TrySplitTime(clock);
  if (!written) row.Fail(kTime, "is no time, such as 08:59:00");
  const bool ends_in_seconds = written->seconds_end == clock.data() + clock.size();
  return known.time.Remember(cells, ends_in_seconds ? cells.time.end() : nullptr,
                             AtWallClock(known.chicago, row.AsDate(kDate), written->time_of_day));
}

void ReadRow(const CsvTable::Row& row, Known& known, TickReading& reading) {
  // Some extracts have headings.
  if (const std::string_view time = row.Text(kTime);
      !IsDigit(time.front()) && ToUpper(time) == "T.TIME")
    return;
  FileDescription& description = reading.facts.description;
  if (++reading.facts.records == 1) description.columns = row.Table().Uses();
  if (row.Text(kSession) != "E") return description.Skip("rows from the floor");
  if (row.Text(kClass) != "F") return description.Skip("rows that are no futures");
  Tick tick{.symbol = ReadContract(row, known), .trade = {ReadTime(row, known)}};
  if (row.Has(kCancelled) || row.Has(kInserted)) {
    tick.kind = Tick::Kind::kAmended;
  } else if (!row.Has(kSide) && !row.Has(kIndicative) && ReadSize(row, kSize, 0) != 0) {
    tick.kind = Tick::Kind::kTrade;
    tick.trade = {tick.trade.time, ReadPrice(row, kPrice), ReadSize(row, kSize, 1), 1};
    if (row.Has(kSequence))
      tick.serial = TryParseInteger<std::uint64_t>(row.Text(kSequence)).value_or(0);
  } else {
    description.Skip("bids, offers and indications");
  }
  reading.visitor.tick(tick);
}

}  // namespace
}  // namespace fxfix::time_and_sales

namespace fxfix {

bool LooksLikeTimeAndSales(std::string_view text) noexcept {
  const std::string_view line = text.substr(0, text.find('\n'));
  const std::string_view first = line.substr(0, line.find(','));
  return std::count(line.begin(), line.end(), ',') == 22 &&
         (first == "T.Date" || (first.size() == 8 && TryParseInteger<int>(first)));
}

void ReadTimeAndSales(TickReading& reading) {
  using namespace time_and_sales;
  Known known;
  reading.facts.has_trades = true;
  reading.facts.description = {.layout = "CME DataMine's time and sales, in 23 columns",
                               .zone = "America/Chicago, as DataMine writes it"};
  ForEachCsvRow(reading.stream,
                {{&kTime, &kSequence, &kSession, &kProduct, &kClass, &kDelivery, &kSize, &kPrice,
                  &kSide, &kIndicative, &kCancelled, &kInserted, &kDate},
                 {DecimalMark::kPoint},
                 std::string(kHeader),
                 reading.options.pieces},
                reading.visitor.progress,
                [&](const CsvTable::Row& row) { ReadRow(row, known, reading); });
}

}  // namespace fxfix
