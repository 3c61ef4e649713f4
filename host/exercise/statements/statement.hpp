// The positions of a file as one table, whatever sections or elements the file keeps them in.
#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "host/base/tables/long_text.hpp"
#include "host/exercise/positions/position.hpp"
#include "host/exercise/positions/position_columns.hpp"

namespace fxfix {

// Of the positions in a file that names no account.
inline constexpr std::string_view kDefaultAccount = "default";

struct PositionTable {
  CsvTable table;  // it has the columns of book_column, and the file's own lines
  std::vector<std::size_t> later_headers;  // their lines
};

// Whether a row of one cell is a broken position, and no title.
using NamesPosition = std::function<bool(std::string_view)>;

// These count what they skip in `read`, and describe the layout there. They throw Error if the file
// has no positions, or if it is not clear which of its parts are positions.
[[nodiscard]] PositionTable ReadCsvStatement(const LongText& text, const std::string& path,
                                             const Spelling& spelling,
                                             const NamesPosition& names_position,
                                             PositionsRead& read);
[[nodiscard]] PositionTable ReadXmlStatement(std::string_view text, const std::string& path,
                                             const Spelling& spelling, PositionsRead& read);

[[nodiscard]] bool IsXmlText(std::string_view text) noexcept;
// The text may be only the start of a file.
[[nodiscard]] bool HasXmlPositions(std::string_view text) noexcept;
[[nodiscard]] bool HasCsvPositions(std::string_view text);

}  // namespace fxfix
