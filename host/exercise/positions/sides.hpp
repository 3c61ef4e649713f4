// Finds the columns that say whether a position is long or short, under whatever name.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "host/base/tables/extra_column.hpp"
#include "host/exercise/positions/position_columns.hpp"

namespace fxfix {

class Sides {
 public:
  // `is_signed` if the quantities show shorts by themselves. Throws Error for a column that may or
  // may not be a side.
  Sides(const CsvTable& table, const RowIndexes& rows, std::span<const ExtraColumn> extras,
        bool is_signed);

  // Throws Error if the row's sides contradict each other, or the quantity's sign.
  [[nodiscard]] std::int32_t Signed(const CsvTable::Row& row, std::int32_t quantity) const;
  [[nodiscard]] std::vector<std::string> Names() const;

 private:
  struct Source {
    const ExtraColumn* column = nullptr;
    int sign_if_set = 0;  // for a flag, such as is_short
    bool has_numbers = false;
    bool is_blank_long = false;
    mutable CellMeanings<int> signs{};

    // Zero if the cell does not say.
    [[nodiscard]] int SignIn(const CsvTable::Row& row) const;
  };

  std::vector<Source> sources_;
  bool is_signed_;
};

inline constexpr WordList kLongHeadings = "LONG LONGS BUY BUYS BOUGHT BOT PURCHASED";
inline constexpr WordList kShortHeadings = "SHORT SHORTS SELL SELLS SOLD SLD WRITTEN";

}  // namespace fxfix
