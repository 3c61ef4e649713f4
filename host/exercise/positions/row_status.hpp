// Finds the rows that a column marks as cancelled or closed.
#pragma once

#include <span>

#include "host/base/tables/extra_column.hpp"
#include "host/exercise/positions/position.hpp"
#include "host/exercise/positions/position_columns.hpp"

namespace fxfix {

// Removes them from `rows`, and counts them. Throws Error for a status that may or may not count.
void SkipClosedRows(const CsvTable& table, std::span<const ExtraColumn> extras, RowIndexes& rows,
                    PositionsRead& read);

}  // namespace fxfix
