#include "host/base/tables/csv_records.hpp"

#include <csv.h>

#include <algorithm>
#include <vector>

#include "host/base/values/error.hpp"
#include "host/base/values/text.hpp"

namespace fxfix {
namespace {

class Parser {
 public:
  explicit Parser(char delimiter) {
    csv_init(&parser_, CSV_REPALL_NL);
    csv_set_delim(&parser_, static_cast<unsigned char>(delimiter));
  }
  Parser(const Parser&) = delete;
  Parser& operator=(const Parser&) = delete;
  ~Parser() { csv_free(&parser_); }

  // True if the line, which has no line end, completes a record.
  bool Feed(std::string_view line) {
    if (complete_) cells_.clear();
    complete_ = false;
    csv_parse(&parser_, line.data(), line.size(), OnCell, OnRecord, this);
    csv_parse(&parser_, "\n", 1, OnCell, OnRecord, this);
    return complete_;
  }

  [[nodiscard]] std::span<const std::string> Cells() const noexcept { return cells_; }

 private:
  static void OnCell(void* text, std::size_t size, void* self) {
    static_cast<Parser*>(self)->cells_.emplace_back(
        UnwrapCell({static_cast<const char*>(text), size}));
  }
  static void OnRecord(int /*end*/, void* self) { static_cast<Parser*>(self)->complete_ = true; }

  csv_parser parser_{};
  std::vector<std::string> cells_;
  bool complete_ = false;
};

}  // namespace

// Spreadsheets pad with no-break spaces too, and write ="007" to keep text from becoming a number.
std::string_view UnwrapCell(std::string_view cell) noexcept {
  constexpr std::string_view kNoBreakSpace = "\u00a0";
  cell = Trim(cell);
  while (cell.starts_with(kNoBreakSpace)) cell = Trim(cell.substr(kNoBreakSpace.size()));
  while (cell.ends_with(kNoBreakSpace))
    cell = Trim(cell.substr(0, cell.size() - kNoBreakSpace.size()));
  const bool is_formula = cell.starts_with("=\"") && cell.find('"', 2) == cell.size() - 1;
  return is_formula ? cell.substr(2, cell.size() - 3) : cell;
}

std::string_view ForEachClosedCsvRecord(std::string_view text, char delimiter,
                                        const std::string& path,
                                        const std::function<bool(const CsvRecord&)>& visit,
                                        std::size_t& first_line) {
  Parser parser(delimiter);
  std::string_view open = text;
  std::size_t record_bytes = 0;
  for (std::size_t line = first_line; !text.empty(); ++line) {
    const std::string_view content = TakeUntil(text, '\n');
    record_bytes += content.size() + 1;
    if (record_bytes > kMaxRecordBytes) {
      throw Error("{}:{}: the row is longer than {} KiB; is a quote left open?", path, first_line,
                  kMaxRecordBytes >> 10U);
    }
    if (!parser.Feed(content)) continue;
    const auto cells = parser.Cells();
    const auto is_blank = [](const std::string& cell) { return cell.empty(); };
    if (!std::all_of(cells.begin(), cells.end(), is_blank) && !visit({first_line, cells}))
      return {};
    first_line = line + 1;
    record_bytes = 0;
    open = text;
  }
  return open;
}

void ForEachCsvRecord(std::string_view text, char delimiter, const std::string& path,
                      const std::function<bool(const CsvRecord&)>& visit, std::size_t first_line) {
  if (!ForEachClosedCsvRecord(text, delimiter, path, visit, first_line).empty())
    throw Error("{}:{}: a quote is never closed", path, first_line);
}

}  // namespace fxfix
