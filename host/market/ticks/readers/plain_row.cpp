#include "host/market/ticks/readers/plain_row.hpp"

#include "host/market/ticks/cached_map.hpp"

namespace fxfix::plain_csv {
namespace {

[[gnu::always_inline]] inline std::int64_t RoutinePriceOf(std::string_view cell,
                                                          char mark) noexcept {
  if (cell.empty()) return RoutineValues::kBlank;
  const std::uint64_t plain = BillionthsOf(cell, mark);
  return plain != kNotDigits ? static_cast<std::int64_t>(plain) : RoutineValues::kOdd;
}

// pandas writes 5.0 in a column that has blanks. Only a bare 0 is a size of zero.
std::int32_t RoutineSizeOf(std::string_view cell, char mark) noexcept {
  if (cell.empty()) return RoutineValues::kBlank;
  const bool has_mark = cell.size() > 2 && cell[cell.size() - 2] == mark && cell.back() == '0';
  const std::string_view digits(cell.data(), cell.size() - (has_mark ? 2 : 0));
  const std::uint64_t plain = digits.size() <= 8 ? ValueOfFewDigits(digits) : kNotDigits;
  const bool is_routine = plain != kNotDigits && (plain != 0 || cell.size() == 1);
  return is_routine ? static_cast<std::int32_t>(plain) : RoutineValues::kOdd;
}

std::uint16_t NumberOfSymbol(std::string_view cell,
                             CachedMap<std::string, std::uint16_t>& numbers) {
  if (const std::uint16_t* const number = numbers.Find(cell)) return *number;
  if (numbers.size() == RoutineValues::kUnnumbered) return RoutineValues::kUnnumbered;
  return numbers.FindOrAdd(cell, static_cast<std::uint16_t>(numbers.size()));
}

}  // namespace

[[gnu::flatten]] void ReadRoutineValues(const CsvTable& table, std::vector<RoutineValues>& values) {
  values.resize(table.size());
  const char mark = table.SureDecimalMark();
  const bool has_sides = table.HasColumn(kBid) || table.HasColumn(kAsk);
  CachedMap<std::string, std::uint16_t> numbers;
  for (std::size_t i = 0; i < values.size(); ++i) {
    const CsvTable::Row row = table[i];
    values[i] = {.price = RoutinePriceOf(row.Cell(kPrice), mark),
                 .bid = has_sides ? RoutinePriceOf(row.Cell(kBid), mark) : RoutineValues::kBlank,
                 .ask = has_sides ? RoutinePriceOf(row.Cell(kAsk), mark) : RoutineValues::kBlank,
                 .size = RoutineSizeOf(row.Cell(kSize), mark),
                 .symbol = NumberOfSymbol(row.Cell(kSymbol), numbers)};
  }
}

}  // namespace fxfix::plain_csv
