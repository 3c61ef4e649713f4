#include "host/market/ticks/readers/plain_rows.hpp"

#include "host/base/tables/csv_header.hpp"
#include "host/market/ticks/readers/plain_columns.hpp"

namespace fxfix::plain_csv {
namespace {

bool HeadingsNameTrades(const CsvTable& table) {
  return table.HasColumn(kTradeId) ||
         IsOnList(PlainHeading(table.Heading(kPrice)), "TRADEPRICE LAST LASTPRICE LASTPX") ||
         HasWordOn(table.Heading(kSize), "TRADE LAST");
}

}  // namespace

PlainRows::PlainRows(const CsvTable& table, RowTimes& times, RowSymbols& symbols, bool has_order,
                     TickReading& reading)
    : reading_(reading),
      times_(times),
      symbols_(symbols),
      marker_(table, kSymbol, kPrice, HeadingsNameTrades(table)),
      trade_rows_(table),
      quote_rows_(table, has_order),
      numbers_(table),
      has_prices_(table.HasColumn(kPrice) && table.HasColumn(kSize)),
      has_sides_(table.HasColumn(kBid) && table.HasColumn(kAsk)) {
  reading.facts.has_trade_ids = numbers_.HasTradeIds();
}

void PlainRows::Read(const CsvTable& table, std::span<const RoutineValues> values) {
  symbols_.StartPiece();
  for (std::size_t i = 0; i < values.size(); ++i) Read({table[i], values[i]});
}

// Clears whatever the reading of a row may set.
inline Tick& PlainRows::StartTick(const PlainRow& row) {
  Tick& tick = ticks_[row.values.symbol];
  if (tick.symbol != future_->symbol) tick.symbol = future_->symbol;
  tick.trade = {};
  tick.quote = {};
  tick.serial = 0;
  tick.rpt_seq = 0;
  tick.missing_from = kMaxTime;
  tick.has_vendors_time = false;
  return tick;
}

[[gnu::always_inline]] inline void PlainRows::Read(const PlainRow& row) {
  using enum CellMeaning;
  ++reading_.facts.records;
  RowMarks marks = marker_.Read(row.cells);
  const bool is_trade = marks.kind == kTrade || (marks.kind == kRegular && HoldsATrade(row));
  future_ = &symbols_.Of(row);
  Tick& tick = StartTick(row);
  times_.Stamp(row, is_trade, tick);
  if (future_->is_continuous) return Skip(tick, "continuous contracts");
  if (!numbers_.Follow(row.cells, tick)) {
    Report(tick, Tick::Kind::kGap);
    ForgetQuote(tick);
  }
  const bool is_implied_quote = !marks.implied.empty() && !is_trade;
  if (marks.objection.empty() && is_trade && !reading_.options.reading.trades_without_aggressor)
    marks.objection = std::move(marks.implied);
  if (!marks.objection.empty()) {
    Object(tick, marks.objection);
    if (marks.kind != kTrade && !(has_sides_ && is_trade)) ForgetQuote(tick);
  } else if (marks.kind == kNoMatch) {
    trade_rows_.Skip(row.cells, tick.symbol);
    Skip(tick, "blocks, statistics and excluded rows");
  } else if (is_trade) {
    ReadTrade(row, marks.kind == kTrade, tick);
  } else if (is_implied_quote) {
    reading_.facts.description.Skip("implied quotes");
    ForgetQuote(tick);
  } else if (marks.kind == kBid || marks.kind == kAsk) {
    ReportQuote(tick, quote_rows_.ReadOneSide(row, marks.kind == kBid, tick));
  } else if (has_sides_) {
    trade_rows_.Skip(row.cells, tick.symbol);
    ReportQuote(tick, quote_rows_.ReadBothSides(row, tick));
  } else {
    Object(tick, fmt::format(
                     "{}:{}: the row is a quote, but no column says of which side; name "
                     "one with --columns side=HEADING, or its prices with bid=HEADING,ask=HEADING",
                     row.cells.Table().Path(), row.cells.Line()));
    ForgetQuote(tick);
  }
}

void PlainRows::Finish() {
  trade_rows_.Finish();
  TickFacts& facts = reading_.facts;
  // Changes of the book may hide in the rows that repeat the last trade.
  if (has_repeated_last_) facts.has_quotes = false;
  if (quote_rows_.LeavesOutSides()) {
    facts.has_quotes = false;
    facts.warning = reading_.stream.Name() +
                    ": its quotes are not used, because a missing bid or ask seems to mean "
                    "unchanged, and not empty; if a blank does, name the columns new_bid and "
                    "new_ask with --columns";
  } else if (quote_rows_.ListsLevels()) {
    facts.has_quotes = false;
    facts.warning = reading_.stream.Name() +
                    ": its quotes are not used, because they seem to list several levels of the "
                    "book; keep only the best bid and ask";
  } else if (quote_rows_.HasLackedOrder()) {
    facts.warning = reading_.stream.Name() +
                    ": it is newest first, and nothing shows which of the quotes of one instant "
                    "came last, so those are not used; say which with --equal-times";
  }
}

std::string_view PlainRows::MeaningOfOther(std::size_t other) const {
  if (times_.Reads(other)) return "part of a second";
  return numbers_.Reads(other) ? "sequence" : marker_.MeaningOf(other);
}

// Beside a quote, a price with no size is only the last one.
inline bool PlainRows::HoldsATrade(const PlainRow& row) const {
  if (!has_prices_ || !has_sides_) return has_prices_;
  if (!row.HasPrice()) return false;
  return (!row.HasBid() && !row.HasAsk()) || !row.HasSizeOfZero();
}

// A bid and ask beside a trade show the book only at that moment, and so are no quote.
[[gnu::always_inline]] inline void PlainRows::ReadTrade(const PlainRow& row, bool is_typed,
                                                        Tick& tick) {
  // Vendors give the type of a trade to notices too, such as that of a new high.
  if (is_typed && (!row.HasPrice() || !row.HasSize() || row.HasSizeOfZero())) {
    if (has_prices_ && !row.HasPrice() && !row.HasSize())
      return Skip(tick, "trades with no price and no size");
    return Object(tick, fmt::format("{}:{}: the trade has no {}; correct the row, or remove it",
                                    row.cells.Table().Path(), row.cells.Line(),
                                    row.HasPrice() ? "size" : "price"));
  }
  tick.trade = {tick.trade.time, row.TradePrice(), row.TradeSize(), 1};
  tick.serial = numbers_.NextSerial(row.cells);
  if (trade_rows_.TakesEveryRow()) {
    trade_rows_.Count(tick);
    reading_.facts.has_trades = true;
    return Report(tick, Tick::Kind::kTrade);
  }
  std::optional<Quote> beside;
  if (!is_typed && has_sides_ && (row.HasBid() || row.HasAsk())) beside = {row.Bid(), row.Ask()};
  const TradeRows::Finding finding = trade_rows_.Check(row.cells, tick, beside, is_typed);
  if (!finding.objection.empty()) return Object(tick, finding.objection);
  if (finding.missing_from) {
    tick.missing_from = *finding.missing_from;
    Report(tick, Tick::Kind::kGap);
  }
  reading_.facts.has_trades = true;
  has_repeated_last_ |= !finding.is_trade;
  if (!finding.is_trade) return Skip(tick, "repeats of the last trade");
  Report(tick, Tick::Kind::kTrade);
}

void PlainRows::ReportQuote(Tick& tick, const std::optional<Quote>& quote) {
  if (!quote) return Report(tick, Tick::Kind::kNoQuote);
  tick.quote = *quote;
  reading_.facts.has_quotes = true;
  Report(tick, Tick::Kind::kQuote);
}

void PlainRows::ForgetQuote(Tick& tick) {
  quote_rows_.Forget(tick);
  Report(tick, Tick::Kind::kNoQuote);
}

void PlainRows::Skip(Tick& tick, std::string_view cause) {
  reading_.facts.description.Skip(cause);
  Report(tick, Tick::Kind::kOther);
}

void PlainRows::Object(Tick tick, std::string_view objection) {
  reading_.facts.description.Skip("rows in doubt");
  tick.objection = objection;
  Report(tick, Tick::Kind::kUnclear);
}

[[gnu::always_inline]] inline void PlainRows::Report(Tick& tick, Tick::Kind kind) const {
  tick.kind = kind;
  future_->extra_places == 0 ? reading_.visitor.tick(tick) : ReportConverted(tick);
}

void PlainRows::ReportConverted(Tick tick) const {
  for (Price* price : {&tick.trade.price, &tick.quote.bid, &tick.quote.ask})
    *price = future_->Conventional(*price);
  reading_.visitor.tick(tick);
}

}  // namespace fxfix::plain_csv
