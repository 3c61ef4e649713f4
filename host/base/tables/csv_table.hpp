// A user's CSV file, however it was saved. It knows the columns' names, and not what they mean.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "host/base/tables/cell_grid.hpp"
#include "host/base/tables/file_description.hpp"
#include "host/base/tables/spelling.hpp"
#include "host/base/values/bounded_vector.hpp"

namespace fxfix {

struct Column {
  enum class Type : std::uint8_t { kText, kNumber, kInteger, kDate };
  enum class Need : std::uint8_t { kRequired, kOptional };

  std::string_view name;
  Type type = Type::kText;
  Need need = Need::kRequired;
  std::string_view synonyms{};  // space-separated; case and punctuation are ignored
  // For a reader that has judged the headings itself: the column is the one headed exactly so.
  std::string_view heading{};
};

// Stands in a list of columns for all those of the file that no other matches. A reader gives it
// where such a column could change the meaning of a row, and looks at them with Others.
inline constexpr Column kOtherColumns{"", Column::Type::kText, Column::Need::kOptional};

// Number and date conventions, for when the file itself is ambiguous.
struct Spelling {
  std::optional<DecimalMark> decimal_mark;
  std::optional<DateOrder> date_order;
};

class CsvTable {
 public:
  static constexpr std::size_t kMaxBytes = std::size_t{1} << 30U;
  static constexpr std::size_t kMaxRows = 10'000'000;

  // Reading a cell throws Error, with the file, the line and the cause, if it is blank or wrong.
  class Row {
   public:
    [[nodiscard]] bool Has(const Column& column) const { return !Cell(column).empty(); }
    [[nodiscard]] std::string_view Text(const Column& column) const {
      const std::string_view cell = Cell(column);
      if (cell.empty() || cell.front() == '#') RequireValue(column);
      return cell;
    }
    // Unchecked: it may be blank, or a spreadsheet's error.
    [[nodiscard]] std::string_view Cell(const Column& column) const noexcept {
      return table_->grid_.Cell(index_, table_->SlotOf(column));
    }
    [[nodiscard]] std::string_view TextOrBlank(const Column& column) const {
      return Has(column) ? Text(column) : "";
    }
    // The one value that the number has, or the two if nothing settles the decimal mark.
    [[nodiscard]] InlineVector<Decimal, 2> Readings(const Column& column) const;
    [[nodiscard]] Decimal Number(const Column& column) const;
    [[nodiscard]] Decimal PositiveNumber(const Column& column) const;
    [[nodiscard]] std::int64_t Integer(const Column& column, std::int64_t least,
                                       std::int64_t most) const;
    [[nodiscard]] Date AsDate(const Column& column) const;

    // The cell under the heading Others()[other].
    [[nodiscard]] std::string_view Other(std::size_t other) const noexcept {
      return table_->grid_.Cell(index_, table_->other_slots_[other]);
    }

    // Cells have numbers only if the table shares them. These are unchecked too.
    [[nodiscard]] NumberedCell Numbered(const Column& column) const noexcept {
      return table_->grid_.Numbered(index_, table_->SlotOf(column));
    }
    [[nodiscard]] NumberedCell NumberedOther(std::size_t other) const noexcept {
      return table_->grid_.Numbered(index_, table_->other_slots_[other]);
    }

    // A label such as "Total", followed by nothing but numbers.
    [[nodiscard]] bool IsTotal() const noexcept;

    [[nodiscard]] const CsvTable& Table() const noexcept { return *table_; }
    [[nodiscard]] std::size_t Index() const noexcept { return index_; }
    [[nodiscard]] bool HasColumn(const Column& column) const { return table_->HasColumn(column); }
    [[nodiscard]] std::size_t Line() const noexcept { return table_->grid_.Line(index_); }
    [[noreturn]] void Fail(std::string_view cause) const;
    // The message is `strike "x" ` followed by the cause.
    [[noreturn]] void Fail(const Column& column, std::string_view cause) const;

   private:
    friend class CsvTable;
    Row(const CsvTable& table, std::size_t index) : table_(&table), index_(index) {}
    void RequireValue(const Column& column) const;

    const CsvTable* table_;
    std::size_t index_;
  };

  // `text` is decoded already, and `path` names it in errors. The columns must outlive the table.
  CsvTable(std::string_view text, std::string path, std::vector<const Column*> columns,
           Spelling spelling = {});
  [[nodiscard]] static CsvTable Read(const std::string& path, std::vector<const Column*> columns,
                                     Spelling spelling = {});

  // For a file too long to hold: replaces the rows, and keeps the header and any spelling inferred
  // so far.
  void ReplaceRows(std::string_view text, std::size_t first_line);
  // The same for rows that a copy of this table has been given, perhaps on another thread. The copy
  // must have had no rows that come later in the file, and is left with spare memory.
  void TakeRowsOf(CsvTable& copy) noexcept;

  // For rows gathered from several places, with their cells in the header's order. InferSpelling
  // follows the last.
  void AddRow(std::size_t line, std::span<const std::string> cells);
  void InferSpelling();
  // For a long table that is still empty, and only gains rows by AddRow: keeps each text of a
  // column once.
  void ShareCells() { grid_.ShareCells(); }

  // Removes the rows of totals, and returns how many there were.
  std::size_t SkipTotals();
  // Keeps only these rows, in this order. None of them may be a total.
  void KeepRows(std::span<const std::uint32_t> rows);

  [[nodiscard]] const std::string& Path() const noexcept { return path_; }
  [[nodiscard]] bool HasColumn(const Column& column) const noexcept {
    return SlotOf(column) != CellGrid::kBlankSlot;
  }
  // What surely is the decimal mark where it stands alone between digits; NUL if nothing is.
  [[nodiscard]] char SureDecimalMark() const noexcept {
    if (!spelling_.decimal_mark) return delimiter_ == ',' ? '.' : '\0';
    return spelling_.decimal_mark == DecimalMark::kPoint ? '.' : ',';
  }
  // As the file writes it; blank if it has no such column.
  [[nodiscard]] std::string_view Heading(const Column& column) const;
  // The headings of kOtherColumns, as the file writes them.
  [[nodiscard]] std::span<const std::string> Others() const noexcept { return others_; }
  // How many different numbers the cells of such a column have. Zero if they have none.
  [[nodiscard]] std::size_t NumbersOfOther(std::size_t other) const noexcept {
    return grid_.Numbers(other_slots_[other]);
  }
  // Every heading, with the name of the column that it matched.
  [[nodiscard]] std::vector<ColumnUse> Uses() const;
  // Those uses, and the rows of units and totals that the table itself skipped.
  [[nodiscard]] FileDescription Describe(std::string layout) const;
  [[nodiscard]] std::size_t size() const noexcept { return grid_.size(); }
  Row operator[](std::size_t index) const noexcept { return {*this, index}; }

 private:
  struct ColumnSlot {
    const Column* column = nullptr;
    std::uint32_t slot = CellGrid::kBlankSlot;
  };
  static constexpr std::size_t kMaxColumns = 256;

  // Every cell is found through this, so the columns are hashed by their addresses.
  [[nodiscard]] static std::size_t HashOf(const Column& column) noexcept {
    return reinterpret_cast<std::uintptr_t>(&column) / 16 % kMaxColumns;
  }
  [[nodiscard]] std::uint32_t SlotOf(const Column& column) const noexcept {
    const ColumnSlot& first = slots_[HashOf(column)];
    if (first.column == &column) [[likely]]
      return first.slot;
    return slots_[FindSlot(column)].slot;
  }
  [[nodiscard]] std::size_t FindSlot(const Column& column) const noexcept;
  [[nodiscard]] std::size_t IndexOf(const Column& column) const noexcept;
  void AddRows(std::string_view text, std::size_t first_line);
  [[nodiscard]] bool NotesOtherNumbers(std::size_t row) const noexcept;
  void NoteOtherNumbers(std::span<const std::string> cells);
  void InferDecimalMark();
  void InferDateOrder();

  std::string path_;
  std::vector<const Column*> columns_;
  std::vector<std::optional<std::size_t>> positions_;  // of each column
  std::array<ColumnSlot, kMaxColumns> slots_{};
  std::vector<std::uint32_t> other_slots_;
  std::vector<std::string> headings_;
  std::vector<std::string> others_;
  char delimiter_ = ',';
  Spelling spelling_;
  CellGrid grid_;
  std::vector<std::uint32_t> totals_;  // their rows, in order
  std::size_t skipped_totals_ = 0;
  bool has_units_ = false;
  // Whether any cell, read or not, needs a decimal point, and whether any needs a comma.
  std::array<bool, 2> marks_needed_{};
  // Some cell needs a decimal point, as a workbook's numbers do whatever mark is given for text.
  bool has_plain_points_ = false;
};

}  // namespace fxfix
