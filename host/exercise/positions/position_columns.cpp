#include "host/exercise/positions/position_columns.hpp"

namespace fxfix {

CsvTable EmptyBook(std::span<const std::string> headings, std::span<const std::string> units,
                   char delimiter, std::size_t line, const std::string& path,
                   const Spelling& spelling) {
  std::string text(line - 1, '\n');
  for (const auto cells : {headings, units}) {
    for (std::size_t i = 0; i < cells.size(); ++i) {
      if (i != 0) text += delimiter;
      text += '"';
      for (const char character : cells[i]) text.append(character == '"' ? 2 : 1, character);
      text += '"';
    }
    text += '\n';
  }
  std::vector<const Column*> columns(kBookColumns.begin(), kBookColumns.end());
  columns.push_back(&kOtherColumns);
  CsvTable table(text, path, std::move(columns), spelling);
  table.ShareCells();
  return table;
}

}  // namespace fxfix
