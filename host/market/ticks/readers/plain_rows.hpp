// Turns each row of a plain tick file, oldest first, into a trade, a quote or a doubt.
#pragma once

#include "host/market/ticks/readers/quote_rows.hpp"
#include "host/market/ticks/readers/readers.hpp"
#include "host/market/ticks/readers/row_marks.hpp"
#include "host/market/ticks/readers/row_numbers.hpp"
#include "host/market/ticks/readers/row_symbols.hpp"
#include "host/market/ticks/readers/row_times.hpp"
#include "host/market/ticks/readers/trade_rows.hpp"

namespace fxfix::plain_csv {

class PlainRows {
 public:
  // The table's rows show what its columns hold. `has_order` is as for QuoteRows.
  PlainRows(const CsvTable& table, RowTimes& times, RowSymbols& symbols, bool has_order,
            TickReading& reading);

  // The first of the table's rows, one for each of the values.
  void Read(const CsvTable& table, std::span<const RoutineValues> values);
  // Throws Error if the rows as a whole were no ticks.
  void Finish();

  // What one of the table's other columns is taken for; blank for nothing.
  [[nodiscard]] std::string_view MeaningOfOther(std::size_t other) const;

 private:
  void Read(const PlainRow& row);
  [[nodiscard]] Tick& StartTick(const PlainRow& row);
  [[nodiscard]] bool HoldsATrade(const PlainRow& row) const;
  void ReadTrade(const PlainRow& row, bool is_typed, Tick& tick);
  void ReportQuote(Tick& tick, const std::optional<Quote>& quote);
  void ForgetQuote(Tick& tick);
  void Skip(Tick& tick, std::string_view cause);
  void Object(Tick tick, std::string_view objection);
  void Report(Tick& tick, Tick::Kind kind) const;
  void ReportConverted(Tick tick) const;

  TickReading& reading_;
  RowTimes& times_;
  RowSymbols& symbols_;
  RowMarker marker_;
  TradeRows trade_rows_;
  QuoteRows quote_rows_;
  RowNumbers numbers_;
  const RowSymbols::Named* future_ = nullptr;  // of the row being read
  // One for each number of a symbol, so that a symbol is seldom written just before it is read.
  std::vector<Tick> ticks_ = std::vector<Tick>(RoutineValues::kUnnumbered + 1);
  bool has_prices_;
  bool has_sides_;
  bool has_repeated_last_ = false;
};

}  // namespace fxfix::plain_csv
