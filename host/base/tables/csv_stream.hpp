// Text and CSV of any length, a piece at a time.
#pragma once

#include <functional>
#include <string>

#include "host/base/files/input_stream.hpp"
#include "host/base/tables/csv_table.hpp"

namespace fxfix {

inline constexpr std::size_t kMaxLineBytes = 1 << 20;

// Whole lines, decoded as DecodeText does.
class TextPieces {
 public:
  explicit TextPieces(InputStream& stream);

  // Empty at the end. If packed data was cut short, its last part of a line is left out.
  [[nodiscard]] std::string Next();
  // Of the piece that Next gave last.
  [[nodiscard]] std::size_t FirstLine() const noexcept { return first_line_; }

 private:
  [[nodiscard]] std::size_t WholeLinesIn(std::string_view bytes) const;

  InputStream& stream_;
  std::string mark_;  // of UTF-16, to go before each piece
  std::size_t first_line_ = 1;
  std::size_t next_line_ = 1;
};

struct CsvShape {
  std::vector<const Column*> columns;
  Spelling spelling;
  std::string header{};  // a line, for a file that has none
};

// A cell may not hold a line end. Progress is told after each piece.
void ForEachCsvRow(InputStream& stream, const CsvShape& shape, const ProgressObserver& progress,
                   const std::function<void(const CsvTable::Row&)>& visit);

}  // namespace fxfix
