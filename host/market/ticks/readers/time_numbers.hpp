// Times that are written as bare numbers, whose meaning only the whole column can show: 145850250,
// a count since midnight, or a spreadsheet's count of days.
#pragma once

#include <optional>

#include "host/market/ticks/tick.hpp"

namespace fxfix::plain_csv {

class TimeNumbers {
 public:
  struct Moment {
    std::optional<Date> date;
    Duration time_of_day{};
    const char* seconds_end = nullptr;  // in the cell, if it shows seconds
  };

  explicit TimeNumbers(const CsvTable& table);

  // Nothing unless the row's time is such a number. Throws Error if it is one, but is not certain.
  [[nodiscard]] std::optional<Moment> TryRead(const CsvTable::Row& row) const;

 private:
  enum class Form : std::uint8_t { kNone, kClock, kCount, kDays, kUnclear };

  [[nodiscard]] Moment ReadDays(const CsvTable::Row& row, std::string_view whole,
                                std::string_view decimals) const;

  Form form_ = Form::kNone;
  std::size_t digits_ = 0;  // of a clock, with its leading zeros; or the most decimals of days
  Duration unit_{};         // of a count
};

}  // namespace fxfix::plain_csv
