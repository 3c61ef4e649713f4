// Splits CSV text into records, with libcsv.
#pragma once

#include <cstddef>
#include <functional>
#include <span>
#include <string>
#include <string_view>

namespace fxfix {

inline constexpr std::size_t kMaxRecordBytes = 64 << 10;

struct CsvRecord {
  std::size_t line = 0;  // on which it starts, from 1
  std::span<const std::string> cells;
};

// A cell without its padding.
[[nodiscard]] std::string_view UnwrapCell(std::string_view cell) noexcept;

// Skips records whose cells are all blank, and stops when `visit` returns false. Throws Error,
// naming `path`, for a quote that is never closed and for a record that is too long.
void ForEachCsvRecord(std::string_view text, char delimiter, const std::string& path,
                      const std::function<bool(const CsvRecord&)>& visit,
                      std::size_t first_line = 1);
// For text that goes on. A last record whose quote is still open is returned, and `first_line` is
// advanced to its start.
[[nodiscard]] std::string_view ForEachClosedCsvRecord(
    std::string_view text, char delimiter, const std::string& path,
    const std::function<bool(const CsvRecord&)>& visit, std::size_t& first_line);

}  // namespace fxfix
