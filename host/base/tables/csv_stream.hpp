// Text and CSV of any length, a piece at a time.
#pragma once

#include <functional>
#include <string>

#include "host/base/files/input_stream.hpp"
#include "host/base/os/piece_pipeline.hpp"
#include "host/base/tables/csv_table.hpp"
#include "host/base/tables/piece_options.hpp"

namespace fxfix {

struct TextPiece {
  std::string text;
  std::size_t first_line = 1;
  bool is_last = false;  // in the file
  Progress position{};   // of the input, once this was read
};

// Complete lines, decoded as by DecodeText.
class TextPieces {
 public:
  explicit TextPieces(InputStream& stream, PieceOptions options = {});

  // Reuses the piece's memory. At the end it leaves no text, and returns false. If compressed data
  // was truncated, the incomplete last line is dropped.
  bool TryRead(TextPiece& piece);
  [[nodiscard]] TextPiece Next();
  [[nodiscard]] PieceThreads Threads() const noexcept { return threads_; }
  // For pieces that take much memory, of which each helper would keep more.
  void ForgoHelpers() noexcept { threads_.helpers = 0; }

  // For the rest of the text, as in PieceSteps. `Work` has a TextPiece called `piece`.
  template <typename Work, typename Prepare, typename Use>
  void Pass(const Work& blank, Prepare prepare, Use use) {
    PassPieces<Work>(blank, {[this](Work& work) { return TryRead(work.piece); }, prepare, use},
                     threads_);
  }

 private:
  [[nodiscard]] std::size_t CompleteLinesIn(std::string_view bytes) const;

  InputStream& stream_;
  std::size_t max_bytes_;
  PieceThreads threads_;
  std::string bom_;   // UTF-16 byte-order mark, put before each piece
  std::string rest_;  // what was read beyond the last piece
  std::size_t next_line_ = 1;
};

struct CsvShape {
  std::vector<const Column*> columns;
  Spelling spelling;
  std::string header{};  // a line, for a file that has none
  PieceOptions pieces{};
};

// A cell must not contain a line end. Progress is reported after each piece.
void ForEachCsvRow(InputStream& stream, const CsvShape& shape, const ProgressObserver& progress,
                   const std::function<void(const CsvTable::Row&)>& visit);

}  // namespace fxfix
