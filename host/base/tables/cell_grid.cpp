#include "host/base/tables/cell_grid.hpp"

#include <algorithm>

#include "host/base/tables/csv_records.hpp"
#include "host/base/tables/label_rows.hpp"
#include "host/base/tables/routine_cells.hpp"
#include "host/base/values/assert.hpp"
#include "host/base/values/byte_search.hpp"

namespace fxfix {
namespace {

struct LineEnds {
  std::size_t line = 0;   // zero if it is not routine
  std::size_t label = 0;  // of its first cell that is not blank; zero if there is none
};

// For the commonest line: one with a cell for each column, none of them padded or quoted, and the
// first not blank. That is tested a block at a time. The text must have no carriage return.
template <typename Place>
[[gnu::noinline]] LineEnds SplitBareLine(std::string_view text, std::size_t start, char delimiter,
                                         std::span<const std::uint32_t> slots,
                                         Place* __restrict row) noexcept {
  const auto is_end = [](const char* at) { return LanesEqual(LanesAt(at), '\n'); };
  const auto is_mark = [=](const char* at) { return LanesEqual(LanesAt(at), delimiter, '\n'); };
  const auto may_wrap = [](const char* at) -> ByteLanes { return LanesAt(at) <= '"'; };
  if (text[start] == delimiter || text[start] == '\n') return {};
  auto slot = slots.begin();
  std::size_t label_end = 0;
  std::uint64_t last_mark = 1;  // these two are the highest bits of the block before
  std::uint64_t last_wrap = 0;
  for (std::size_t block = start; block + kSearchBlockBytes <= text.size();
       block += kSearchBlockBytes) {
    const std::uint64_t ends = BitsOfBlock(&text[block], is_end);
    const std::uint64_t in_line = ends ^ (ends - 1);
    std::uint64_t marks = BitsOfBlock(&text[block], is_mark) & in_line;
    const std::uint64_t wraps = BitsOfBlock(&text[block], may_wrap) & in_line & ~marks;
    if (((wraps & (marks << 1U | last_mark)) | (marks & (wraps << 1U | last_wrap))) != 0) return {};
    last_mark = marks >> 63U;
    last_wrap = wraps >> 63U;
    if (label_end == 0 && marks != 0)
      label_end = block + static_cast<unsigned>(std::countr_zero(marks));
    for (; marks != 0; marks &= marks - 1) {
      if (slot == slots.end()) return {};
      const std::size_t end = block + static_cast<unsigned>(std::countr_zero(marks));
      row[*slot++] = {static_cast<std::uint32_t>(start), static_cast<std::uint32_t>(end - start)};
      start = end + 1;
    }
    if (ends != 0) return slot == slots.end() ? LineEnds{start, label_end} : LineEnds{};
  }
  return {};
}

// The cells' text begins `start` bytes after the origin.
template <typename Cells, typename Place>
[[gnu::noinline]] LineEnds SplitRoutineLine(Cells& cells, const char* origin, std::size_t start,
                                            std::span<const std::uint32_t> slots,
                                            Place* __restrict row) noexcept {
  std::size_t label_end = 0;
  auto slot = slots.begin();
  do {
    std::string_view cell;
    if (!cells.TryTake(cell)) return {};
    if (slot != slots.end()) [[likely]] {
      row[*slot++] = {static_cast<std::uint32_t>(cell.data() - origin),
                      static_cast<std::uint32_t>(cell.size())};
    } else if (!cell.empty()) {
      return {};
    }
    if (label_end == 0 && !cell.empty()) label_end = start + cells.Taken();
  } while (!cells.HasEndedLine());
  while (slot != slots.end()) row[*slot++] = {};
  return {start + cells.Taken(), label_end};
}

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
  const std::string_view all = text_;
  const std::span<const std::uint32_t> slots = slots_;
  std::size_t done = old_size;
  const auto add_lines = [&](auto split) {
    for (std::size_t sign_of_total = 0; done < all.size() && size() < max_rows; ++line) {
      if (sign_of_total <= done) sign_of_total = done + FindSignOfTotals(all.substr(done));
      Place* const row = MakeRoom();
      const LineEnds ends = split(row);
      if (ends.line == 0 || sign_of_total < ends.label || ends.line - done > kMaxRecordBytes)
        return;
      done = ends.line;
      if (ends.label == 0) continue;
      row[kBlankSlot] = {};
      lines_.push_back(static_cast<std::uint32_t>(line));
    }
  };
  if (all.find('\r', done) == std::string_view::npos)
    add_lines([&](Place* row) { return SplitBareLine(all, done, delimiter, slots, row); });
  const std::string_view rest = all.substr(done);
  RoutineCells cells(rest, delimiter, SearchFor(rest, delimiter, '\n', '"', '\r'));
  add_lines([&, start = done](Place* row) {
    return SplitRoutineLine(cells, all.data(), start, slots, row);
  });
  text_.resize(done);
  text.remove_prefix(done - old_size);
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
