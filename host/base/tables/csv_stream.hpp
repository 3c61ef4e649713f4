// Text and CSV of any length, a piece at a time.
#pragma once

#include <functional>
#include <string>

#include "host/base/files/input_stream.hpp"
#include "host/base/tables/csv_table.hpp"

namespace fxfix {

inline constexpr std::size_t kMaxLineBytes = 1 << 20;

// Complete lines, decoded as by DecodeText.
class TextPieces {
 public:
  explicit TextPieces(InputStream& stream);

  // Empty at the end. If compressed data was truncated, the incomplete last line is dropped.
  [[nodiscard]] std::string Next();
  // The first line number of the piece that Next returned last.
  [[nodiscard]] std::size_t FirstLine() const noexcept { return first_line_; }

 private:
  [[nodiscard]] std::size_t CompleteLinesIn(std::string_view bytes) const;

  InputStream& stream_;
  std::string bom_;  // UTF-16 byte-order mark, put before each piece
  std::size_t first_line_ = 1;
  std::size_t next_line_ = 1;
};

struct CsvShape {
  std::vector<const Column*> columns;
  Spelling spelling;
  std::string header{};  // a line, for a file that has none
};

// A cell must not contain a line end. Progress is reported after each piece.
void ForEachCsvRow(InputStream& stream, const CsvShape& shape, const ProgressObserver& progress,
                   const std::function<void(const CsvTable::Row&)>& visit);

}  // namespace fxfix
