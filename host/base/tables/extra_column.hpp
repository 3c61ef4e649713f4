// A column that a reader did not ask for, described so that it can be judged by its heading and
// its values.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "host/base/tables/csv_table.hpp"

namespace fxfix {

// Words in capitals, with spaces between them.
using WordList = std::string_view;

[[nodiscard]] bool IsOnList(std::string_view word, WordList list) noexcept;
// Whether any word of the text is on the list.
[[nodiscard]] bool HasWordOn(std::string_view text, WordList list);
[[nodiscard]] bool HasWordOn(std::span<const std::string> words, WordList list) noexcept;
// A cell in capitals, without spaces or punctuation: "Buy to open" is BUYTOOPEN. A leading sign
// stays.
[[nodiscard]] std::string AsListWord(std::string_view cell);
// The words that a heading has in brackets, which are ignored when it is matched to a column.
[[nodiscard]] std::vector<std::string> BracketedWordsOf(std::string_view heading);

inline constexpr WordList kYesWords = "Y YES T TRUE 1 X";
inline constexpr WordList kNoWords = "N NO F FALSE 0";

class ExtraColumn {
 public:
  // Describes the column `table.Others()[index]` by these rows.
  ExtraColumn(const CsvTable& table, std::size_t index, std::span<const std::uint32_t> rows);
  // Those that are not blank throughout.
  [[nodiscard]] static std::vector<ExtraColumn> AllOf(const CsvTable& table,
                                                      std::span<const std::uint32_t> rows);

  [[nodiscard]] std::string_view In(const CsvTable::Row& row) const noexcept {
    return row.Other(index_);
  }
  [[nodiscard]] NumberedCell NumberedIn(const CsvTable::Row& row) const noexcept {
    return row.NumberedOther(index_);
  }
  [[nodiscard]] std::string Name() const;

  [[nodiscard]] bool HeadingHas(WordList list) const noexcept;
  [[nodiscard]] bool HeadingHasOnly(WordList list) const noexcept;
  // Whether the heading's words, run together, are on the list.
  [[nodiscard]] bool HeadingIs(WordList list) const;
  // Whether the heading is that of a name or a comment.
  [[nodiscard]] bool IsRemark() const noexcept;
  [[nodiscard]] bool NamesParty() const noexcept;

  // These ignore blank cells, and see only the first few hundred different values.
  [[nodiscard]] bool Holds(WordList list) const noexcept;
  [[nodiscard]] bool HoldsOnly(WordList list) const noexcept;
  [[nodiscard]] bool HoldsFlags() const noexcept;
  [[nodiscard]] bool HoldsNumbers() const;
  [[nodiscard]] bool HoldsDates() const;
  // Dates or times of day, by the heading or by the cells.
  [[nodiscard]] bool HoldsMoments() const;
  [[nodiscard]] bool Varies() const noexcept { return values_.size() > 1; }
  [[nodiscard]] bool HasBlanks() const noexcept { return has_blanks_; }
  [[nodiscard]] std::span<const std::string> Values() const noexcept { return values_; }
  [[nodiscard]] std::span<const std::string_view> Cells() const noexcept { return cells_; }

  // Whether the cell is this number, under either decimal mark.
  [[nodiscard]] bool Equals(const CsvTable::Row& row, const Decimal& number) const;
  // Throws Error unless the cell is a date, which `order` or the column's other cells settle.
  [[nodiscard]] Date DateIn(const CsvTable::Row& row, std::optional<DateOrder> order) const;

  // The message is `heading "x" ` followed by the cause.
  [[noreturn]] void Fail(const CsvTable::Row& row, std::string_view cause) const;

 private:
  std::size_t index_;
  std::string_view heading_;
  std::vector<std::string> words_;
  std::vector<std::string_view> cells_;
  std::vector<std::string> values_;  // the cells as list words
  bool has_blanks_ = false;
  std::optional<DateOrder> order_;
};

// Nothing unless the cell is a date in just one order.
[[nodiscard]] std::optional<DateOrder> DateOrderOf(std::string_view cell);

}  // namespace fxfix
