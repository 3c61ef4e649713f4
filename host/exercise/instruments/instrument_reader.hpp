// Reads the instrument of each row of a file of positions.
#pragma once

#include <deque>

#include "host/exercise/instruments/series_search.hpp"
#include "host/exercise/instruments/stray_cells.hpp"
#include "host/exercise/positions/position_columns.hpp"

namespace fxfix {

// It points into all that it is given.
class InstrumentReader {
 public:
  InstrumentReader(const CsvTable& table, const Calendar& calendar,
                   const DescriptionContext& context, Catalogue& catalogue)
      : table_(table),
        expiries_(calendar),
        context_(context),
        catalogue_(catalogue),
        columns_(table),
        strays_(table, columns_, context),
        of_row_(table.size(), kUnread) {}

  // Removes the rows of other instruments and the headings of groups, and counts them. A row that
  // cannot be read stays, because it may yet be skipped as closed.
  void SkipOtherRows(RowIndexes& rows, PositionsRead& read);
  // They are in the catalogue. Throws Error, naming the row, if it cannot be read.
  [[nodiscard]] const PositionTerms& Read(const CsvTable::Row& row, PositionsRead& read);
  // Nothing unless the row is a sound FX option.
  [[nodiscard]] std::optional<Date> TryReadExpiry(const CsvTable::Row& row);

  [[nodiscard]] const InstrumentColumns& Columns() const noexcept { return columns_; }

 private:
  struct Reading {
    enum class Kind : std::uint8_t { kPosition, kOther, kUnclassedOther, kRootAlone, kUnreadable };

    Kind kind = Kind::kPosition;
    const PositionTerms* terms = nullptr;  // of a position
    const Future* future = nullptr;
    bool lacks_type = false;  // it names one of our products, and nothing makes it an option
    bool has_scaled_strike = false;
    bool has_guessed_decade = false;

    [[nodiscard]] bool IsFuture() const noexcept { return terms != nullptr && !terms->IsOption(); }
  };
  static constexpr std::uint32_t kUnread = ~std::uint32_t{0};

  [[nodiscard]] Reading ReadAnew(const CsvTable::Row& row) const;
  const Reading& ReadingOf(const CsvTable::Row& row);
  [[nodiscard]] Reading Interpret(const CsvTable::Row& row, const StatedRow& stated) const;
  [[nodiscard]] bool HeadsGroup(const RowIndexes& rows, std::size_t at);

  const CsvTable& table_;
  mutable ExpiriesByDay expiries_;
  const DescriptionContext& context_;
  Catalogue& catalogue_;
  InstrumentColumns columns_;
  StrayCells strays_;
  // A book of a million rows holds few instruments, and each is read once.
  std::deque<Reading> readings_;
  std::vector<NumberedCell> keys_;  // of each reading in turn
  std::vector<NumberedCell> key_;
  HashIndex by_key_;
  std::vector<std::uint32_t> of_row_;
};

// Throws Error, naming the row, unless a position can hold the strike.
[[nodiscard]] Decimal CheckedStrike(const CsvTable::Row& row, const Decimal& strike);

}  // namespace fxfix
