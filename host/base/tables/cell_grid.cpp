#include "host/base/tables/cell_grid.hpp"

#include <algorithm>

#include "host/base/tables/csv_records.hpp"
#include "host/base/tables/label_rows.hpp"
#include "host/base/tables/routine_cells.hpp"
#include "host/base/values/assert.hpp"
#include "host/base/values/byte_search.hpp"

namespace fxfix {

std::uint32_t CellGrid::KeepColumn(std::size_t position) {
  FXFIX_ASSERT(size() == 0);
  if (slots_[position] == kBlankSlot) slots_[position] = static_cast<std::uint32_t>(width_++);
  return slots_[position];
}

inline CellGrid::Place* CellGrid::MakeRoom() {
  constexpr std::size_t kSparePlaces = 1'024;
  const std::size_t used = size() * width_;
  if (places_.size() < used + width_) places_.resize(used + width_ + kSparePlaces);
  return &places_[used];
}

void CellGrid::ShareCells() {
  FXFIX_ASSERT(size() == 0);
  shared_.resize(width_);
}

void CellGrid::AddSharedRow(std::size_t line, std::span<const std::string> cells) {
  shared_[kBlankSlot].Add({});
  for (std::size_t i = 0; i < slots_.size(); ++i) {
    if (slots_[i] != kBlankSlot)
      shared_[slots_[i]].Add(i < cells.size() ? std::string_view(cells[i]) : "");
  }
  lines_.push_back(static_cast<std::uint32_t>(line));
}

void CellGrid::AddRow(std::size_t line, std::span<const std::string> cells) {
  if (SharesCells()) return AddSharedRow(line, cells);
  Place* const row = MakeRoom();
  std::fill_n(row, width_, Place{});
  for (std::size_t i = 0; i < cells.size(); ++i) {
    if (slots_[i] == kBlankSlot) continue;
    row[slots_[i]] = {static_cast<std::uint32_t>(text_.size()),
                      static_cast<std::uint32_t>(cells[i].size())};
    text_ += cells[i];
  }
  lines_.push_back(static_cast<std::uint32_t>(line));
}

void CellGrid::AddRoutineRows(std::string_view& text, char delimiter, std::size_t& line,
                              std::size_t max_rows) {
  const std::size_t old_size = text_.size();
  text_.append(text, 0, text.rfind('\n') + 1);
  const char* const origin = text_.data();
  const std::string_view lines = std::string_view(text_).substr(old_size);
  const std::span<const std::uint32_t> slots = slots_;
  RoutineCells cells(lines, delimiter, SearchFor(lines, delimiter, '\n', '"', '\r'));
  std::size_t done = 0;
  for (std::size_t sign_of_total = 0; done < lines.size() && size() < max_rows; ++line) {
    if (sign_of_total <= done) sign_of_total = done + FindSignOfTotals(lines.substr(done));
    Place* const row = MakeRoom();
    std::size_t label_end = 0;  // of the first cell that is not blank
    std::size_t column = 0;
    bool is_routine = true;
    do {
      std::string_view cell;
      is_routine = cells.TryTake(cell) && (column < slots.size() || cell.empty());
      if (column < slots.size()) {
        row[slots[column++]] = {static_cast<std::uint32_t>(cell.data() - origin),
                                static_cast<std::uint32_t>(cell.size())};
      }
      if (label_end == 0 && !cell.empty()) label_end = cells.Taken();
    } while (is_routine && !cells.HasEndedLine());
    if (!is_routine || sign_of_total < label_end || cells.Taken() - done > kMaxRecordBytes) break;
    done = cells.Taken();
    if (label_end == 0) continue;
    while (column < slots.size()) row[slots[column++]] = {};
    row[kBlankSlot] = {};
    lines_.push_back(static_cast<std::uint32_t>(line));
  }
  text_.resize(old_size + done);
  text.remove_prefix(done);
}

void CellGrid::KeepRows(std::span<const std::uint32_t> rows) {
  FXFIX_ASSERT(!SharesCells());
  std::vector<Place> places(rows.size() * width_);
  std::vector<std::uint32_t> lines(rows.size());
  for (std::size_t i = 0; i < rows.size(); ++i) {
    std::copy_n(&places_[rows[i] * width_], width_, &places[i * width_]);
    lines[i] = lines_[rows[i]];
  }
  places_ = std::move(places);
  lines_ = std::move(lines);
}

void CellGrid::Clear() noexcept {
  FXFIX_ASSERT(!SharesCells());
  text_.clear();
  lines_.clear();
}

}  // namespace fxfix
