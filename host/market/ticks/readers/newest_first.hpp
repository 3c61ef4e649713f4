// A plain tick file that starts with its latest row, read from its end.
#pragma once

#include <optional>
#include <vector>

#include "host/base/os/descriptor.hpp"
#include "host/base/tables/csv_stream.hpp"
#include "host/market/ticks/readers/row_times.hpp"

namespace fxfix::plain_csv {

[[nodiscard]] bool IsNewestFirst(const CsvTable& table, RowTimes& times);
// Sorting by time may or may not have turned the rows of one instant round. Only a column that
// rises with time, such as a sequence number or the day's volume, can tell.
[[nodiscard]] std::optional<EqualTimes> FindOrderOfEqualTimes(const CsvTable& table,
                                                              RowTimes& times);
// Puts the oldest row first.
void TurnRound(CsvTable& table, RowTimes& times, EqualTimes order);

// Pieces of text in a temporary file, to be taken back in reverse.
class PieceStack {
 public:
  explicit PieceStack(std::string path) : path_(std::move(path)) {}

  // Throws Error if there is no room.
  void Push(TextPiece piece);
  [[nodiscard]] TextPiece Pop();
  [[nodiscard]] bool IsEmpty() const noexcept { return !top_ && stored_.empty(); }

 private:
  struct Stored {
    std::size_t bytes = 0;
    std::size_t first_line = 1;
  };

  std::string path_;
  std::optional<TextPiece> top_;  // so that a short file needs no other
  std::optional<Descriptor> file_;
  std::vector<Stored> stored_;
  std::uint64_t stored_bytes_ = 0;
};

}  // namespace fxfix::plain_csv
