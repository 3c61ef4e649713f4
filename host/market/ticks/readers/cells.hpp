// Cell readers that the CSV tick formats share. Each throws Error, with the row, for a bad cell.
#pragma once

#include <limits>

#include "host/base/tables/extra_column.hpp"
#include "host/base/values/digits.hpp"
#include "host/base/values/ratio.hpp"
#include "host/market/ticks/readers/time_text.hpp"
#include "host/market/ticks/tick.hpp"

namespace fxfix {

// Digits beyond nine decimals can only be noise from binary floating point.
[[nodiscard, gnu::noinline]] inline Price ReadOddPrice(const CsvTable::Row& row,
                                                       const Column& column) {
  const Decimal number = row.Number(column);
  const Price exact = ToPrice(number);
  if (!exact.IsNone()) return exact;
  constexpr Decimal kNoise{1, 13};
  const Decimal rounded = TryRound({number}, Decimal(1, Price::kPlaces)).value_or(number);
  if (ToPrice(rounded).IsNone() || rounded - number > kNoise || number - rounded > kNoise) {
    row.Fail(column, "is too large, or has more than nine decimals");
  }
  return ToPrice(rounded);
}

[[nodiscard]] inline Price ReadPrice(const CsvTable::Row& row, const Column& column) {
  const std::uint64_t plain = BillionthsOf(row.Cell(column), row.Table().SureDecimalMark());
  return plain != kNotDigits ? Price{static_cast<std::int64_t>(plain)} : ReadOddPrice(row, column);
}

// Blank for a name too long to be a future's.
[[nodiscard]] inline Symbol SymbolOrBlank(std::string_view text) {
  return text.size() > Symbol::kMaxLength ? Symbol() : Symbol(ToUpper(text));
}

[[nodiscard]] inline std::int32_t ReadSize(const CsvTable::Row& row, const Column& column,
                                           std::int32_t least) {
  return static_cast<std::int32_t>(
      row.Integer(column, least, std::numeric_limits<std::int32_t>::max()));
}

// An error message, for a cell that matters only if a window depends on its row.
[[nodiscard]] inline std::string DescribeCell(const CsvTable::Row& row, std::string_view heading,
                                              std::string_view cell, std::string_view cause) {
  constexpr std::size_t kMaxQuoted = 60;
  return fmt::format("{}:{}: {} \"{}\" {}", row.Table().Path(), row.Line(),
                     Printable(heading.substr(0, kMaxQuoted)),
                     Printable(cell.substr(0, kMaxQuoted)), cause);
}

[[nodiscard]] inline Timestamp AtWallClock(const TimeZone& zone, Date date,
                                           Duration time_of_day) noexcept {
  const auto whole = std::chrono::floor<TimeOfDay>(time_of_day);
  return zone.At(date, whole) + (time_of_day - whole);
}

}  // namespace fxfix
