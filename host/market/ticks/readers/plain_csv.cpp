// time,symbol,price,size or time,symbol,bid,ask, or all six.
#include "host/base/tables/csv_header.hpp"
#include "host/base/tables/csv_stream.hpp"
#include "host/market/ticks/readers/cells.hpp"
#include "host/market/ticks/readers/readers.hpp"

namespace fxfix::plain_csv {
namespace {

using Type = Column::Type;
constexpr auto kRequired = Column::Need::kRequired;
constexpr auto kOptional = Column::Need::kOptional;

constexpr Column kTime{"time", Type::kDate, kRequired,
                       "timestamp datetime date_time ts transact_time trade_time time_utc"};
constexpr Column kDate{"date", Type::kDate, kOptional, "day"};
constexpr Column kSymbol{"symbol", Type::kText, kRequired,
                         "ticker contract instrument raw_symbol security"};
constexpr Column kPrice{"price", Type::kNumber, kOptional, "px trade_price last last_price"};
constexpr Column kSize{"size", Type::kInteger, kOptional,
                       "quantity qty lots volume trade_size last_size"};
constexpr Column kBid{"bid", Type::kNumber, kOptional, "bid_price bid_px best_bid"};
constexpr Column kAsk{"ask", Type::kNumber, kOptional, "ask_price ask_px best_ask offer"};

Timestamp ReadTime(const CsvTable::Row& row, const TickOptions& options) {
  const std::string_view text = row.Text(kTime);
  if (const auto time = TryReadEpoch(text)) return *time;
  const auto written = TrySplitTime(text);
  if (!written) row.Fail(kTime, "is no time with seconds, such as 2026-03-06T14:59:00.25Z");
  if (written->date.empty() && !row.Has(kDate) && !options.date)
    row.Fail(kTime, "has no date; add a date column, or give --date");
  const Date date = !written->date.empty() ? row.AsDate(kTime)
                    : row.Has(kDate)       ? row.AsDate(kDate)
                                           : *options.date;
  if (written->ahead_of_utc)
    return Timestamp{date.time_since_epoch()} + written->time_of_day - *written->ahead_of_utc;
  if (!options.zone)
    row.Fail(kTime, "names no zone; say which with --timezone, such as UTC or America/Chicago");
  return AtWallClock(*options.zone, date, written->time_of_day);
}

// Vendors write an empty side as a blank or as zero.
Price ReadSide(const CsvTable::Row& row, const Column& column) {
  const Price price = row.Has(column) ? ReadPrice(row, column) : Price{};
  return price.billionths == 0 ? Price{} : price;
}

void ReadRow(const CsvTable::Row& row, TickReading& reading) {
  TickFacts& facts = reading.facts;
  ++facts.records;
  facts.has_trades = row.HasColumn(kPrice) && row.HasColumn(kSize);
  const bool has_sides = row.HasColumn(kBid) && row.HasColumn(kAsk);
  if (!facts.has_trades && !has_sides)
    row.Fail("the header needs price and size for trades, or bid and ask for quotes");

  // A bid and ask beside a trade show the book only at that moment, and so are ignored.
  Tick tick{.symbol = SymbolOrBlank(row.Text(kSymbol)), .trade = {ReadTime(row, reading.options)}};
  if (facts.has_trades && (!has_sides || row.Has(kPrice))) {
    tick.kind = Tick::Kind::kTrade;
    tick.trade = {tick.trade.time, ReadPrice(row, kPrice), ReadSize(row, kSize, 1), 1};
  } else {
    facts.has_quotes = true;
    tick.kind = Tick::Kind::kQuote;
    tick.quote = {ReadSide(row, kBid), ReadSide(row, kAsk)};
  }
  reading.visitor.tick(tick);
}

}  // namespace
}  // namespace fxfix::plain_csv

namespace fxfix {

bool LooksLikePlainCsv(std::string_view text) {
  return HasCsvHeader(text, {&plain_csv::kTime, &plain_csv::kSymbol});
}

void ReadPlainCsv(TickReading& reading) {
  using namespace plain_csv;
  ForEachCsvRow(
      reading.stream,
      {{&kTime, &kDate, &kSymbol, &kPrice, &kSize, &kBid, &kAsk}, reading.options.spelling},
      reading.visitor.progress, [&](const CsvTable::Row& row) { ReadRow(row, reading); });
}

}  // namespace fxfix
