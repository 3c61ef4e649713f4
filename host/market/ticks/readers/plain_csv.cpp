// time,symbol,price,size or time,symbol,bid,ask, or all six, and any columns beside them.
#include <map>

#include "host/base/tables/csv_header.hpp"
#include "host/base/tables/csv_stream.hpp"
#include "host/market/ticks/readers/cells.hpp"
#include "host/market/ticks/readers/plain_columns.hpp"
#include "host/market/ticks/readers/readers.hpp"
#include "host/market/ticks/readers/row_marks.hpp"
#include "host/market/ticks/readers/row_numbers.hpp"
#include "host/market/ticks/readers/trade_rows.hpp"
#include "host/market/ticks/readers/wall_clock.hpp"

namespace fxfix::plain_csv {
namespace {

// Each of its names may have a zone after it, as "Time ET" does.
const Column& TimeColumn() {
  static const std::string kNames = [] {
    std::string names(kTimeNames);
    for (const std::string_view zone : NamedZone::Names()) {
      for (const std::string_view name : {"time", "timestamp", "datetime"}) {
        if (zone.size() > 1) names += fmt::format(" {}_{}", name, zone);
      }
    }
    return names;
  }();
  static const Column kTime{"time", Column::Type::kDate, Column::Need::kRequired, kNames};
  return kTime;
}

// A column of its own for the part of a second, with the nanoseconds in its unit.
constexpr auto kFractionHeadings = std::to_array<std::pair<std::string_view, std::int64_t>>({
    {"MS MSEC MILLIS MILLISECOND MILLISECONDS", 1'000'000},
    {"USEC MICROS MICROSECOND MICROSECONDS", 1'000},
    {"NS NSEC NANOS NANOSECOND NANOSECONDS", 1},
});

// Vendors write an empty side as a blank or as zero.
Price ReadSide(const CsvTable::Row& row, const Column& column) {
  const Price price = row.Has(column) ? ReadPrice(row, column) : Price{};
  return price.billionths == 0 ? Price{} : price;
}

// A stamp with no zone may be in another than the row's, and zones differ by quarters of an hour.
Timestamp ByExchangeClock(const CsvTable::Row& row, Timestamp time) {
  const std::string_view text = row.Text(kMatchTime);
  if (const auto epoch = TryReadEpoch(text)) return *epoch;
  const auto written = TrySplitTime(text);
  if (!written) row.Fail(kMatchTime, "is no time with seconds; correct it, or remove the column");
  const Duration period = std::chrono::minutes{written->ahead_of_utc ? 24 * 60 : 15};
  Duration ahead =
      written->time_of_day - written->ahead_of_utc.value_or(Duration{}) - time.time_since_epoch();
  if (const auto date = written->ahead_of_utc ? TryParseDate(written->date) : std::nullopt) {
    ahead += date->time_since_epoch();
  } else {
    ahead %= period;
    if (std::chrono::abs(ahead) > period / 2) ahead += ahead < Duration{} ? period : -period;
  }
  if (!written->ahead_of_utc && std::chrono::abs(ahead) > std::chrono::minutes{1}) {
    row.Fail(kMatchTime,
             "names no zone, and is over a minute from the row's other time; write its zone, or "
             "remove the other column and call this one time");
  }
  // An exchange's time in whole seconds adds nothing to a finer one in the same second.
  return time + ahead == std::chrono::floor<std::chrono::seconds>(time) ? time : time + ahead;
}

class PlainReader {
 public:
  PlainReader(const CsvTable& table, TickReading& reading)
      : reading_(reading),
        clock_(table, time_, reading.options.zone),
        marker_(table, kSymbol, kPrice,
                table.HasColumn(kTradeId) || IsListed(PlainHeading(table.Heading(kPrice)),
                                                      "TRADEPRICE LAST LASTPRICE LASTPX")),
        trade_rows_(table),
        numbers_(table),
        has_prices_(table.HasColumn(kPrice) && table.HasColumn(kSize)),
        has_sides_(table.HasColumn(kBid) && table.HasColumn(kAsk)),
        has_match_time_(table.HasColumn(kMatchTime) &&
                        table.Heading(kMatchTime) != table.Heading(time_)),
        names_trade_time_(PlainHeading(table.Heading(kMatchTime)) == "TRADETIME") {
    reading.facts.has_trade_ids = numbers_.HasTradeIds();
    for (std::size_t i = 0; i < table.Others().size(); ++i) {
      for (const auto& [headings, unit] : kFractionHeadings) {
        if (IsListed(PlainHeading(table.Others()[i]), headings))
          fraction_column_ = {i, Duration{unit}};
      }
    }
  }

  void Read(const CsvTable::Row& row) {
    using enum CellMeaning;
    ++reading_.facts.records;
    if (!has_prices_ && !has_sides_)
      row.Fail("the header needs price and size for trades, or bid and ask for quotes");

    RowMarks marks = marker_.Read(row);
    const bool is_trade = marks.kind == kTrade || (marks.kind == kRegular && HoldsATrade(row));
    Tick tick{.symbol = SymbolOrBlank(row.Text(kSymbol)), .trade = {ReadTime(row, is_trade)}};
    if (!numbers_.Follow(row, tick)) {
      Report(tick, Tick::Kind::kGap);
      ForgetQuote(tick);
    }
    if (marks.objection.empty() && !(is_trade && reading_.options.reading.trades_without_aggressor))
      marks.objection = std::move(marks.implied);
    if (!marks.objection.empty()) {
      Object(tick, marks.objection);
      if (marks.kind != kTrade && !(has_sides_ && is_trade)) ForgetQuote(tick);
    } else if (marks.kind == kNoMatch) {
      trade_rows_.Skip(row, tick.symbol);
      Report(tick, Tick::Kind::kOther);
    } else if (is_trade) {
      ReadTrade(row, marks.kind == kTrade, tick);
    } else if (marks.kind == kBid || marks.kind == kAsk) {
      ReadOneSide(row, marks.kind == kBid, tick);
    } else if (has_sides_) {
      trade_rows_.Skip(row, tick.symbol);
      ReadQuote(row, tick);
    } else {
      Object(tick,
             fmt::format(
                 "{}:{}: the row is a quote, but no column says of which side; add one called side",
                 row.Table().Path(), row.Line()));
      ForgetQuote(tick);
    }
  }

  void Finish() {
    trade_rows_.Finish();
    TickFacts& facts = reading_.facts;
    // Changes of the book may hide in the rows that repeat the last trade.
    if (has_repeated_last_) facts.has_quotes = false;
    if (side_swaps_ < 2) return;
    facts.has_quotes = false;
    facts.warning = reading_.stream.Name() +
                    ": its quotes are not used, because a blank bid or ask seems to mean "
                    "unchanged, and not empty; write both sides in each quote";
  }

 private:
  struct Sides {
    std::optional<Price> bid;  // none while unknown
    std::optional<Price> ask;
  };

  [[nodiscard]] Timestamp ReadTime(const CsvTable::Row& row, bool is_trade) {
    Timestamp time = ReadOwnTime(row);
    if (fraction_column_ && time == std::chrono::floor<std::chrono::seconds>(time)) {
      const auto& [index, unit] = *fraction_column_;
      const Duration part = TryParseInteger<std::uint32_t>(row.Other(index)).value_or(0) * unit;
      if (part < std::chrono::seconds{1}) time += part;
    }
    if (!has_match_time_ || !row.Has(kMatchTime)) return time;
    // Beside a quote, the time of a trade is that of the last one.
    return is_trade || !names_trade_time_ ? ByExchangeClock(row, time) : time;
  }

  [[nodiscard]] Timestamp ReadOwnTime(const CsvTable::Row& row) {
    const TickOptions& options = reading_.options;
    const std::string_view text = row.Text(time_);
    if (const auto time = TryReadEpoch(text)) return *time;
    const auto written = TrySplitTime(text);
    if (!written) row.Fail(time_, "is no time with seconds, such as 2026-03-06T14:59:00.25Z");
    if (written->date.empty() && !row.Has(kDate) && !options.date)
      row.Fail(time_, "has no date; add a date column, or give --date");
    const Date date = !written->date.empty() ? row.AsDate(time_)
                      : row.Has(kDate)       ? row.AsDate(kDate)
                                             : *options.date;
    return clock_.At(row, time_, date, *written);
  }

  // Beside a quote, a price with no size is only the last one.
  [[nodiscard]] bool HoldsATrade(const CsvTable::Row& row) const {
    if (!has_prices_ || !has_sides_) return has_prices_;
    if (!row.Has(kPrice)) return false;
    return (!row.Has(kBid) && !row.Has(kAsk)) || !row.Has(kSize) || row.Text(kSize) != "0";
  }

  // A bid and ask beside a trade show the book only at that moment, and so are no quote.
  void ReadTrade(const CsvTable::Row& row, bool is_typed, Tick& tick) {
    tick.trade = {tick.trade.time, ReadPrice(row, kPrice), ReadSize(row, kSize, 1), 1};
    tick.serial = numbers_.NextSerial(row);
    std::optional<Quote> beside;
    if (!is_typed && has_sides_ && (row.Has(kBid) || row.Has(kAsk)))
      beside = {ReadSide(row, kBid), ReadSide(row, kAsk)};
    const TradeRows::Finding finding = trade_rows_.Check(row, tick, beside, is_typed);
    if (!finding.objection.empty()) return Object(tick, finding.objection);
    if (finding.missing_from) {
      tick.missing_from = *finding.missing_from;
      Report(tick, Tick::Kind::kGap);
    }
    reading_.facts.has_trades = true;
    has_repeated_last_ |= !finding.is_trade;
    Report(tick, finding.is_trade ? Tick::Kind::kTrade : Tick::Kind::kOther);
  }

  void ReadQuote(const CsvTable::Row& row, Tick& tick) {
    tick.quote = {ReadSide(row, kBid), ReadSide(row, kAsk)};
    // A real book does not go straight from bids alone to asks alone.
    Sides& sides = sides_[tick.symbol];
    if (row.Has(kBid) != row.Has(kAsk) && sides.bid && sides.ask &&
        sides.bid->IsNone() == row.Has(kBid) && sides.ask->IsNone() == row.Has(kAsk))
      ++side_swaps_;
    sides = {tick.quote.bid, tick.quote.ask};
    reading_.facts.has_quotes = true;
    Report(tick, Tick::Kind::kQuote);
  }

  void ReadOneSide(const CsvTable::Row& row, bool is_bid, Tick& tick) {
    const Column& own = is_bid ? kBid : kAsk;
    Sides& sides = sides_[tick.symbol];
    std::optional<Price>& side = is_bid ? sides.bid : sides.ask;
    side = ReadSide(row, row.Has(own) ? own : kPrice);
    // A price with no lots has been withdrawn, and the row does not say what is best now.
    if (!row.Has(own) && !side->IsNone() && row.Has(kSize) && row.Text(kSize) == "0") side.reset();
    if (!sides.bid || !sides.ask) return Report(tick, Tick::Kind::kNoQuote);
    tick.quote = {*sides.bid, *sides.ask};
    reading_.facts.has_quotes = true;
    Report(tick, Tick::Kind::kQuote);
  }

  void ForgetQuote(Tick& tick) {
    sides_.erase(tick.symbol);
    Report(tick, Tick::Kind::kNoQuote);
  }

  void Object(Tick tick, std::string_view objection) const {
    tick.objection = objection;
    Report(tick, Tick::Kind::kUnclear);
  }

  void Report(Tick& tick, Tick::Kind kind) const {
    tick.kind = kind;
    reading_.visitor.tick(tick);
  }

  const Column& time_ = TimeColumn();
  TickReading& reading_;
  WallClock clock_;
  RowMarker marker_;
  TradeRows trade_rows_;
  RowNumbers numbers_;
  bool has_prices_;
  bool has_sides_;
  bool has_match_time_;
  bool names_trade_time_;
  std::optional<std::pair<std::size_t, Duration>> fraction_column_;
  std::map<Symbol, Sides> sides_;
  bool has_repeated_last_ = false;
  std::int64_t side_swaps_ = 0;
};

}  // namespace
}  // namespace fxfix::plain_csv

namespace fxfix {

bool LooksLikePlainCsv(std::string_view text) {
  return HasCsvHeader(text, {&plain_csv::TimeColumn(), &plain_csv::kSymbol});
}

void ReadPlainCsv(TickReading& reading) {
  using namespace plain_csv;
  std::optional<PlainReader> reader;
  ForEachCsvRow(reading.stream,
                {{&TimeColumn(), &kSymbol, &kPrice, &kSize, &kBid, &kAsk, &kDate, &kTradeId,
                  &kSequence, &kRptSeq, &kMatchTime, &kDayVolume, &kOtherColumns},
                 reading.options.spelling},
                reading.visitor.progress, [&](const CsvTable::Row& row) {
                  if (!reader) reader.emplace(row.Table(), reading);
                  reader->Read(row);
                });
  if (reader) reader->Finish();
}

}  // namespace fxfix
