// Databento's records as the rows of a table, which is what both its CSV and its JSON give.
#pragma once

#include "host/market/ticks/readers/databento.hpp"
#include "host/market/ticks/readers/recent_time.hpp"
#include "host/market/ticks/readers/row_marks.hpp"
#include "host/market/ticks/readers/wall_clock.hpp"

namespace fxfix::databento_csv {

// Reads the rows of one table.
class RowReader {
 public:
  RowReader(bool holds_definitions, TickReading& reading, databento::Reporter& reporter)
      : holds_definitions_(holds_definitions), reading_(reading), reporter_(reporter) {}

  // Those with which to make the table.
  [[nodiscard]] std::vector<const Column*> Columns() const;
  void Read(const CsvTable::Row& row);

 private:
  [[nodiscard]] std::optional<Timestamp> TryReadTime(const CsvTable::Row& row, const Column& column,
                                                     RecentTime& recent);
  [[nodiscard]] databento::Header ReadHeader(const CsvTable::Row& row);
  void ReadTick(const CsvTable::Row& row);
  void ReadStatistic(const CsvTable::Row& row);
  void ReadDefinition(const CsvTable::Row& row);

  bool holds_definitions_;
  TickReading& reading_;
  databento::Reporter& reporter_;
  std::optional<WallClock> clock_;  // these two from the first row on
  std::optional<RowMarker> marker_;
  std::optional<std::string> tick_type_;  // an rtype that has proved to be that of ticks
  KnownCells<Symbol> symbols_;
  RecentTime event_time_;
  RecentTime received_time_;
  RecentTime other_time_;
};

}  // namespace fxfix::databento_csv
