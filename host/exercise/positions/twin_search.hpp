// Finds rows that agree in their account, their series and some of their cells.
#pragma once

#include <algorithm>

#include "host/base/tables/extra_column.hpp"
#include "host/exercise/positions/holdings.hpp"
#include "host/exercise/positions/position_columns.hpp"

namespace fxfix {

// The holdings are of the positions that were read from `rows`. It points into all three.
class TwinSearch {
 public:
  TwinSearch(const CsvTable& table, const RowIndexes& rows, const HoldingIndex& holdings,
             std::vector<const ExtraColumn*> columns)
      : table_(table), rows_(rows), holdings_(holdings), columns_(std::move(columns)) {}

  // `i` itself if it is the first. Positions are twins only if `also` holds too, and then they must
  // have the same `hash`.
  template <typename Also>
  [[nodiscard]] std::size_t FirstLike(std::size_t i, std::uint32_t hash, Also also) {
    const std::uint32_t holding = holdings_.of_position[i];
    if (holdings_.sizes[holding] == 1) return i;
    std::uint64_t mixed = HashOfPair(holding, hash);
    for (const ExtraColumn* const column : columns_) mixed = MixHash(mixed, At(*column, i).Hash());
    return firsts_.FindOrAdd(mixed, i, [&](std::size_t other) {
      const auto agrees = [&](const ExtraColumn* column) {
        return At(*column, other) == At(*column, i);
      };
      return holdings_.of_position[other] == holding && also(other) &&
             std::ranges::all_of(columns_, agrees);
    });
  }

 private:
  [[nodiscard]] NumberedCell At(const ExtraColumn& column, std::size_t i) const {
    return column.NumberedIn(table_[rows_[i]]);
  }

  const CsvTable& table_;
  const RowIndexes& rows_;
  const HoldingIndex& holdings_;
  std::vector<const ExtraColumn*> columns_;
  HashIndex firsts_;
};

}  // namespace fxfix
