// Splits CSV that has no quote and no line end within a cell, which is nearly all.
#pragma once

#include <string_view>

#include "host/base/tables/csv_records.hpp"
#include "host/base/values/byte_search.hpp"

namespace fxfix {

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
      if (cell.empty()) cell = std::string_view(text_, text_);  // it must point into the text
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

}  // namespace fxfix
