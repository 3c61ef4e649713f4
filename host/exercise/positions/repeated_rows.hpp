// Finds the rows that state again what others do: totals, and lots under a summary.
#pragma once

#include <span>

#include "host/base/tables/extra_column.hpp"
#include "host/exercise/positions/position.hpp"
#include "host/exercise/positions/position_columns.hpp"

namespace fxfix {

// The rows other than totals that name no series.
[[nodiscard]] RowIndexes RowsWithSeries(const CsvTable& table, PositionsRead& read);

// The positions were read from `rows`, and both lose the same entries. A summary stands for its
// lots. Throws Error if a summary or a total is not the sum of its parts.
void SkipRestatedRows(const CsvTable& table, std::span<const ExtraColumn> extras, RowIndexes& rows,
                      Portfolio& portfolio);

// The cells that mark a row as a lot.
inline constexpr WordList kLotLevels =
    "LOT LOTS TAXLOT OPENLOT DETAIL DETAILS TRADE FILL EXECUTION CHILD";

}  // namespace fxfix
