// Looks for an FX option in the cells that are not read, so that a row which has slipped, or a
// heading that is not known, cannot hide one. These throw Error, naming the row, if they find it.
#pragma once

#include <array>

#include "host/exercise/instruments/stated_row.hpp"

namespace fxfix {

// It points into all that it is given, and looks at each different cell once.
class StrayCells {
 public:
  StrayCells(const CsvTable& table, const InstrumentColumns& columns,
             const DescriptionContext& context);

  // For a row that is about to be skipped.
  void RefuseCode(const CsvTable::Row& row);
  // For a row that seems to be a future or cash, only because it has no call, put or strike.
  void RefuseTerms(const CsvTable::Row& row);

 private:
  struct Unread {
    std::size_t other = 0;
    CheckedCells codes{};
    CheckedCells terms{};
  };

  const DescriptionContext& context_;
  std::vector<Unread> unread_;
  CheckedCells products_;
  std::array<CheckedCells, 3> beside_products_;
};

// For the first row, which could say that the quantities are thousands.
void RefuseUnknownUnit(const CsvTable::Row& row);

}  // namespace fxfix
