// Gathers what the cells of a row state about its instrument, from whichever columns do so.
#pragma once

#include <string>
#include <vector>

#include "host/base/tables/csv_table.hpp"
#include "host/exercise/instruments/description.hpp"

namespace fxfix {

struct StatedRow {
  Description known;                // from the cells of which every word is understood
  Description unclear;              // from the other names, such as "ACME INC"
  std::string name;                 // the first
  std::string all_names;            // with descriptions and the underlying
  bool has_unclear_symbol = false;  // it has one of our names, among unknown words
  bool has_other_underlying = false;
  bool has_unknown_type = false;
  bool has_unknown_expiry = false;
  bool is_described = false;  // a name holds the call or put too
  bool has_strike_cell = false;
  std::optional<Decimal> strike;  // by any cell and under any reading, to judge the row by

  // By a class of asset, or an exchange.
  bool is_other_class = false;
  bool is_elsewhere = false;
  bool is_cash = false;
  bool is_plain_option = false;  // "OPT", which a broker keeps for options on stocks
  bool is_futures_option = false;
};

// It points into the table.
class InstrumentColumns {
 public:
  explicit InstrumentColumns(const CsvTable& table);

  // Whether it reads the column `Others()[other]`.
  [[nodiscard]] bool Reads(std::size_t other) const noexcept;
  [[nodiscard]] StatedRow Read(const CsvTable::Row& row, const DescriptionContext& context) const;
  // Throws Error if any of its cells is a spreadsheet's error.
  void RequireValues(const CsvTable::Row& row) const;
  // Rows with the same key state the same. Every key has the same size.
  void MakeKey(const CsvTable::Row& row, std::vector<NumberedCell>& key) const;
  // `Symbol "EUUH6 C1085", Strike "1.09"`
  [[nodiscard]] std::string Quote(const CsvTable::Row& row) const;
  // Whether any row is marked as an option on a future, so that one without a mark is none.
  [[nodiscard]] bool MarksFuturesOptions() const;
  // Adds the meanings of the columns that the table does not know.
  void Describe(std::vector<ColumnUse>& uses) const;

  enum class Role : std::uint8_t {
    kSymbol,
    kProse,
    kUnderlying,
    kExpiry,
    kMonth,
    kYear,
    kStrike,
    kType,
    kClass,
    kExchange,
    kMultiplier,
  };

 private:
  struct Source {
    Role role;
    std::string_view heading;
    const Column* column = nullptr;  // if null, it is one of the table's others
    std::size_t other = 0;

    [[nodiscard]] std::string_view In(const CsvTable::Row& row) const;
    [[nodiscard]] NumberedCell NumberedIn(const CsvTable::Row& row) const noexcept {
      return column != nullptr ? row.Numbered(*column) : row.NumberedOther(other);
    }
  };

  // Blank if no column has it.
  [[nodiscard]] std::string_view YearIn(const CsvTable::Row& row) const;

  const CsvTable& table_;
  std::vector<Source> sources_;
  mutable std::optional<bool> marks_futures_options_;
};

}  // namespace fxfix
