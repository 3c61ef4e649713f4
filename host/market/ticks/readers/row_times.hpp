// The time of each row of a plain tick file, from the columns that share in it.
#pragma once

#include "host/market/ticks/readers/plain_row.hpp"
#include "host/market/ticks/readers/recent_time.hpp"
#include "host/market/ticks/readers/time_numbers.hpp"
#include "host/market/ticks/readers/wall_clock.hpp"

namespace fxfix::plain_csv {

// Both readers of a time throw Error if it is not certain.
class RowTimes {
 public:
  RowTimes(const CsvTable& table, const TickOptions& options);

  // The time by which the file is sorted.
  [[nodiscard]] Timestamp Own(const CsvTable::Row& row);
  // For a copy of the reader that will stamp the rows, perhaps on another thread. It stops quietly
  // at a bad time.
  void ReadAhead(const CsvTable& table, std::span<RoutineValues> values);
  // Gives the tick its time: the exchange's, if the row has that too. It is for each row in turn.
  void Stamp(const PlainRow& row, bool is_trade, Tick& tick) {
    const bool is_known = !row.values.has_new_time && agrees_;
    tick.trade.time = is_known ? row.values.time : ReadAgain(row);
    if (fraction_column_) tick.trade.time = WithFraction(row.cells, tick.trade.time);
    if (has_match_time_) StampByExchange(row.cells, is_trade, tick);
  }

  [[nodiscard]] std::string DescribeZone() const { return clock_.Describe(); }
  // Whether that other column holds the part of a second.
  [[nodiscard]] bool Reads(std::size_t other) const noexcept {
    return fraction_column_ && fraction_column_->first == other;
  }

 private:
  [[nodiscard]] RecentTime::Cells CellsOf(const CsvTable::Row& row) const noexcept;
  [[nodiscard]] Timestamp WithoutFraction(const CsvTable::Row& row);
  [[nodiscard]] Timestamp ReadAgain(const PlainRow& row);
  [[nodiscard]] Timestamp WithFraction(const CsvTable::Row& row, Timestamp time) const;
  void StampByExchange(const CsvTable::Row& row, bool is_trade, Tick& tick);
  [[nodiscard]] Timestamp ReadTimeCell(const CsvTable::Row& row, const RecentTime::Cells& cells);
  [[nodiscard]] Date DateOf(const CsvTable::Row& row, std::string_view written);

  const Column& time_column_;
  const Column& date_column_;
  RecentTime recent_;
  RecentTime recent_match_;
  bool has_dates_;
  bool agrees_ = false;  // with the latest new time that was read ahead
  std::optional<Date> given_date_;
  WallClock clock_;
  WallClock cell_clock_;  // for a time that the name of its zone follows
  TimeNumbers numbers_;
  bool has_match_time_;
  bool names_trade_time_;
  std::optional<std::pair<std::size_t, Duration>> fraction_column_;
  std::string date_text_;  // the latest, and what it means
  Date date_{};
};

}  // namespace fxfix::plain_csv
