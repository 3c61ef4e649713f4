// What a spot file's other columns say of a rate: its day, its tenor and the unit of its points.
#pragma once

#include <optional>
#include <vector>

#include "host/base/tables/extra_column.hpp"
#include "host/fixing/pricing/spot_rates.hpp"

namespace fxfix {

class SpotTerms {
 public:
  SpotTerms(const CsvTable& table, const Spelling& spelling);

  // Gives the rate any date and contract that the row names. If its points are to another day than
  // an IMM date, returns the column that says so.
  [[nodiscard]] const ExtraColumn* Apply(const CsvTable::Row& row, const Future& future,
                                         SpotRate& rate) const;
  // Throws Error if a column contradicts the pip or the rate.
  void CheckUnits(const CsvTable::Row& row, const Decimal& pip, const SpotRate& rate) const;

 private:
  std::optional<DateOrder> order_;
  std::vector<ExtraColumn> dates_;
  std::vector<ExtraColumn> tenors_;
  std::vector<ExtraColumn> units_;
  std::vector<ExtraColumn> inversions_;
  std::vector<ExtraColumn> outrights_;
};

// Throws Error if the brackets in a heading give the column another meaning than its name.
void CheckSpotHeading(const CsvTable& table, const Column& column);

}  // namespace fxfix
