// The cells of a table, as places in one text, so that routine CSV is never copied cell by cell.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "host/base/tables/shared_cells.hpp"

namespace fxfix {

class CellGrid {
 public:
  // Where a row keeps one of its cells. This one is always blank.
  static constexpr std::uint32_t kBlankSlot = 0;

  CellGrid() = default;
  // For a file with so many columns, none of which is kept yet.
  explicit CellGrid(std::size_t columns) : slots_(columns, kBlankSlot) {}

  // Keeps the file's column at that position, and returns its slot. There must be no rows yet.
  [[nodiscard]] std::uint32_t KeepColumn(std::size_t position);

  // Keeps each text of a column once. There must be no rows yet, and only AddRow may change them.
  void ShareCells();

  // The cells are in the file's order, and no more than it has columns.
  void AddRow(std::size_t line, std::span<const std::string> cells);
  // Adds the lines as ForEachCsvRecord would give them, for as long as they are routine and there
  // are fewer than `max_rows`. Takes them from the text, and advances `line`. A line is not routine
  // if it has a quote or a line end within a cell, is too long or too wide, or may be a total.
  void AddRoutineRows(std::string_view& text, char delimiter, std::size_t& line,
                      std::size_t max_rows);
  // Keeps only these rows, in this order.
  void KeepRows(std::span<const std::uint32_t> rows);
  void Clear() noexcept;

  [[nodiscard]] std::size_t size() const noexcept { return lines_.size(); }
  [[nodiscard]] std::size_t Line(std::size_t row) const noexcept { return lines_[row]; }
  [[nodiscard]] std::string_view Cell(std::size_t row, std::uint32_t slot) const noexcept {
    if (SharesCells()) return shared_[slot][row].text;
    const Place place = places_[row * width_ + slot];
    return {text_.data() + place.start, place.size};
  }
  [[nodiscard]] NumberedCell Numbered(std::size_t row, std::uint32_t slot) const noexcept {
    return SharesCells() ? shared_[slot][row] : NumberedCell{Cell(row, slot)};
  }
  [[nodiscard]] std::size_t Numbers(std::uint32_t slot) const noexcept {
    return SharesCells() ? shared_[slot].Numbers() : 0;
  }
  // A column's texts, with fewer repeats if cells are shared.
  [[nodiscard]] std::size_t Texts(std::uint32_t slot) const noexcept {
    return SharesCells() ? shared_[slot].Texts() : size();
  }
  [[nodiscard]] std::string_view Text(std::size_t index, std::uint32_t slot) const noexcept {
    return SharesCells() ? shared_[slot].Text(index) : Cell(index, slot);
  }

 private:
  struct Place {
    std::uint32_t start = 0;
    std::uint32_t size = 0;
  };

  [[nodiscard]] bool SharesCells() const noexcept { return !shared_.empty(); }
  void AddSharedRow(std::size_t line, std::span<const std::string> cells);
  // For the row after the last. It may hold the places of an earlier row.
  [[nodiscard]] Place* MakeRoom();

  std::vector<std::uint32_t> slots_;  // of each of the file's columns
  std::size_t width_ = 1;             // slots in a row
  std::string text_;
  std::vector<Place> places_;        // it may be longer than the rows need
  std::vector<SharedCells> shared_;  // of each slot, instead of the text and the places
  std::vector<std::uint32_t> lines_;
};

}  // namespace fxfix
