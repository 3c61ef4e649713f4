#include "host/market/ticks/readers/row_times.hpp"

#include <array>

#include "host/base/tables/csv_header.hpp"
#include "host/market/ticks/readers/plain_columns.hpp"

namespace fxfix::plain_csv {
namespace {

// A column of its own for the part of a second, with the nanoseconds in its unit.
constexpr auto kFractionHeadings = std::to_array<std::pair<std::string_view, std::int64_t>>({
    {"MS MSEC MILLIS MILLISECOND MILLISECONDS", 1'000'000},
    {"USEC MICROS MICROSECOND MICROSECONDS", 1'000},
    {"NS NSEC NANOS NANOSECOND NANOSECONDS", 1},
});

// A stamp with no zone may be in another than the row's, and zones differ by quarters of an hour.
Timestamp ByExchangeClock(const CsvTable::Row& row, Timestamp time, RecentTime& recent) {
  // An exchange's time in whole seconds adds nothing to a finer one in the same second.
  const auto finer = [time](Timestamp exchanges) {
    return exchanges == std::chrono::floor<std::chrono::seconds>(time) ? time : exchanges;
  };
  const std::string_view text = row.Text(kMatchTime);
  if (const auto known = recent.TryRead({text})) return finer(*known);
  if (const auto epoch = TryReadEpoch(text)) return *epoch;
  const auto written = TrySplitTime(text);
  if (!written)
    row.Fail(kMatchTime,
             "is no time with seconds; correct it, or pass it over with --columns skip=HEADING");
  const Duration period = std::chrono::minutes{written->ahead_of_utc ? 24 * 60 : 15};
  Duration ahead =
      written->time_of_day - written->ahead_of_utc.value_or(Duration{}) - time.time_since_epoch();
  if (const auto date = written->ahead_of_utc ? TryParseDate(written->date) : std::nullopt) {
    ahead += date->time_since_epoch();
    recent.Remember({text}, written->seconds_end, time + ahead);
  } else {
    ahead %= period;
    if (std::chrono::abs(ahead) > period / 2) ahead += ahead < Duration{} ? period : -period;
  }
  if (!written->ahead_of_utc && std::chrono::abs(ahead) > std::chrono::minutes{1}) {
    row.Fail(kMatchTime,
             "names no zone, and is over a minute from the row's other time; write its zone, or "
             "take it alone with --columns time=HEADING");
  }
  return finer(time + ahead);
}

}  // namespace

RowTimes::RowTimes(const CsvTable& table, const TickOptions& options)
    : time_column_(TimeColumn()),
      date_column_(DateColumn()),
      has_dates_(table.HasColumn(date_column_)),
      given_date_(options.date),
      clock_(table, TimeColumn(), options.zone),
      cell_clock_(options.zone),
      numbers_(table),
      has_match_time_(table.HasColumn(kMatchTime) &&
                      table.Heading(kMatchTime) != table.Heading(TimeColumn())),
      names_trade_time_(PlainHeading(table.Heading(kMatchTime)) == "TRADETIME") {
  for (const auto& [headings, unit] : kFractionHeadings) {
    if (const auto column = FindOther(table, headings))
      fraction_column_ = {*column, Duration{unit}};
  }
}

[[gnu::always_inline, gnu::flatten]] inline RecentTime::Cells RowTimes::CellsOf(
    const CsvTable::Row& row) const noexcept {
  return {row.Cell(time_column_), has_dates_ ? row.Cell(date_column_) : "", clock_.ZoneCell(row)};
}

Timestamp RowTimes::WithoutFraction(const CsvTable::Row& row) {
  const RecentTime::Cells cells = CellsOf(row);
  const auto recent = recent_.TryRead(cells);
  return recent ? *recent : ReadTimeCell(row, cells);
}

Timestamp RowTimes::Own(const CsvTable::Row& row) {
  return fraction_column_ ? WithFraction(row, WithoutFraction(row)) : WithoutFraction(row);
}

void RowTimes::ReadAhead(const CsvTable& table, std::span<RoutineValues> values) {
  recent_.Forget();
  try {
    for (std::size_t i = 0; i < values.size(); ++i) {
      const auto recent = recent_.TryRead(CellsOf(table[i]));
      values[i].time = recent ? *recent : ReadTimeCell(table[i], CellsOf(table[i]));
      values[i].has_new_time = !recent;
    }
  } catch (const Error&) {
    // The row is refused in its turn, unless this reader has lacked what earlier pieces settled.
  }
}

// The copy has seen only some pieces, so each time that it took for new is checked.
Timestamp RowTimes::ReadAgain(const PlainRow& row) {
  const Timestamp time = WithoutFraction(row.cells);
  if (row.values.has_new_time) agrees_ = time == row.values.time;
  return time;
}

Timestamp RowTimes::WithFraction(const CsvTable::Row& row, Timestamp time) const {
  if (time != std::chrono::floor<std::chrono::seconds>(time)) return time;
  const auto& [index, unit] = *fraction_column_;
  const Duration part = TryParseInteger<std::uint32_t>(row.Other(index)).value_or(0) * unit;
  return part < std::chrono::seconds{1} ? time + part : time;
}

void RowTimes::StampByExchange(const CsvTable::Row& row, bool is_trade, Tick& tick) {
  // Beside a quote, the time of a trade is that of the last one.
  if (row.Has(kMatchTime) && (is_trade || !names_trade_time_)) {
    tick.trade.time = ByExchangeClock(row, tick.trade.time, recent_match_);
  } else {
    tick.has_vendors_time = !is_trade;
  }
}

Timestamp RowTimes::ReadTimeCell(const CsvTable::Row& row, const RecentTime::Cells& cells) {
  const Column& column = time_column_;
  const auto place = [&](WallClock& clock, Date date, const WrittenTime& written) {
    return recent_.Remember(cells, written.seconds_end, clock.At(row, column, date, written));
  };
  if (const auto moment = numbers_.TryRead(row)) {
    return place(clock_, moment->date ? *moment->date : DateOf(row, ""),
                 {.time_of_day = moment->time_of_day, .seconds_end = moment->seconds_end});
  }
  const std::string_view text = row.Text(column);
  if (const auto time = TryReadEpoch(text))
    return recent_.Remember(cells, EndOfEpochSeconds(text), *time);
  const auto written = TrySplitTime(text);
  if (const std::size_t at = written ? std::string_view::npos : text.find_last_of(" [");
      at != std::string_view::npos) {
    const auto before = TrySplitTime(Trim(text.substr(0, at)));
    if (before && !IsDigit(text.back()) && cell_clock_.TryTakeZone(text.substr(at + 1)))
      return place(cell_clock_, DateOf(row, before->date), *before);
  }
  if (!written && LacksSeconds(text)) {
    row.Fail(column,
             "is no time with seconds, so the rows are bars of minutes or a spreadsheet has cut "
             "their times; export ticks with their whole times");
  }
  if (!written) row.Fail(column, "is no time with seconds, such as 2026-03-06T14:59:00.25Z");
  return place(clock_, DateOf(row, written->date), *written);
}

Date RowTimes::DateOf(const CsvTable::Row& row, std::string_view written) {
  if (written.empty() && !row.Has(DateColumn())) {
    if (!given_date_) row.Fail(TimeColumn(), "has no date; add a date column, or give --date");
    return *given_date_;
  }
  const std::string_view text = written.empty() ? row.Text(DateColumn()) : written;
  if (text == date_text_) return date_;
  // Only the table knows the order of day and month, and only this the end of a compact date.
  const auto date = TryReadDate(text, DateOrder::kDayFirst);
  date_ = date && date == TryReadDate(text, DateOrder::kMonthFirst)
              ? *date
              : row.AsDate(written.empty() ? DateColumn() : TimeColumn());
  date_text_ = text;
  return date_;
}

}  // namespace fxfix::plain_csv
