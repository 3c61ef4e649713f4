// Finds positions that stand in two reports, by a heading, a mark or a repeated header.
#pragma once

#include <span>

#include "host/base/tables/extra_column.hpp"
#include "host/exercise/positions/position.hpp"
#include "host/exercise/positions/position_columns.hpp"

namespace fxfix {

// Throws Error if an account's series stands in what may be two reports.
void RefuseSecondCopies(const CsvTable& table, std::span<const ExtraColumn> extras,
                        const RowIndexes& rows, const std::vector<std::size_t>& headers,
                        const Portfolio& portfolio);

}  // namespace fxfix
