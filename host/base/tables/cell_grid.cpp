#include "host/base/tables/cell_grid.hpp"

#include <algorithm>

#include "host/base/tables/csv_records.hpp"
#include "host/base/tables/label_rows.hpp"
#include "host/base/values/assert.hpp"
#include "host/base/values/byte_search.hpp"

namespace fxfix {
namespace {

// Takes the cells of routine CSV in turn. The text ends with a line end.
template <typename Search>
class RoutineCells {
 public:
  RoutineCells(std::string_view text, char delimiter, Search marks) noexcept
      : text_(text.data()), delimiter_(delimiter), marks_(marks) {}

  // False if the next cell is not routine.
  [[nodiscard, gnu::always_inline]] bool TryTake(std::string_view& cell) noexcept {
    std::size_t end = marks_.Next();
    cell = {text_ + taken_, end - taken_};
    if (text_[end] != delimiter_ && text_[end] != '\n') {
      if (text_[end] != '"' || !IsPadding(cell)) return false;
      const std::size_t start = end + 1;
      do end = marks_.Next();
      while (text_[end] == delimiter_);
      if (text_[end] != '"') return false;
      cell = {text_ + start, end - start};
      if (marks_.Next() != ++end || (text_[end] != delimiter_ && text_[end] != '\n')) return false;
    }
    if (!cell.empty() && (MayPad(cell.front()) || MayPad(cell.back()))) {
      cell = UnwrapCell(cell);
      if (cell.empty()) cell = {text_, 0};
    }
    taken_ = end + 1;
    return true;
  }

  [[nodiscard]] bool HasEndedLine() const noexcept { return text_[taken_ - 1] == '\n'; }
  [[nodiscard]] std::size_t Taken() const noexcept { return taken_; }

 private:
  // A no-break space is beyond ASCII.
  [[nodiscard]] static bool MayPad(char byte) noexcept {
    return static_cast<signed char>(byte) <= ' ';
  }
  [[nodiscard]] static bool IsPadding(std::string_view text) noexcept {
    return text.find_first_not_of(' ') == std::string_view::npos;
  }

  const char* text_;
  char delimiter_;
  Search marks_;
  std::size_t taken_ = 0;
};

}  // namespace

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

void CellGrid::AddRow(std::size_t line, std::span<const std::string> cells) {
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
  text_.clear();
  lines_.clear();
}

}  // namespace fxfix
