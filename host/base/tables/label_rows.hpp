// Rows that people add to a table and that hold no data: units under the header, and totals.
#pragma once

#include <span>
#include <string>
#include <string_view>

#include "host/base/tables/csv_table.hpp"

namespace fxfix {

// Whether the cell is blank, a dash, or a unit that leaves the values of such a column as they are.
// Thousands, cents and per cent do not, and nor does a currency over a count of contracts.
[[nodiscard]] bool IsPlainUnit(std::string_view cell, Column::Type type);

// Whether the first cell that is not blank is a label such as "Total" or "A1 Total", and only
// numbers follow it. A row that names an instrument, a date or a time is therefore never one.
[[nodiscard]] bool IsRowOfTotals(std::span<const std::string> cells);
// No label of totals ends before this place, which may be the end of the text.
[[nodiscard]] std::size_t FindSignOfTotals(std::string_view text) noexcept;

}  // namespace fxfix
