// Writes a million rows without making a record of each. They are of few kinds, and the rows of a
// kind agree in most columns, so the text of those is made once.
#pragma once

#include <algorithm>

#include "host/output/formats/record.hpp"

namespace fxfix {

struct RowKinds {
  // A small number.
  std::function<std::size_t(std::size_t row)> kind_of;
  // Of each column.
  std::vector<std::function<Cell(std::size_t row)>> cells;
  // The columns in which the rows of one kind may differ, in order.
  std::vector<std::size_t> own;
};

// `items` must outlive the section. Items of one kind must agree under all but the `own` keys.
template <typename T, typename KindOf>
[[nodiscard]] Section MakeSectionOfKinds(std::string_view name, const std::vector<T>& items,
                                         std::vector<Key<T>> keys, KindOf kind_of,
                                         std::initializer_list<std::string_view> own) {
  auto kinds = std::make_shared<RowKinds>();
  kinds->kind_of = [&items, kind_of](std::size_t row) { return kind_of(items[row]); };
  kinds->cells.reserve(keys.size());
  for (const Key<T>& key : keys) {
    if (std::ranges::find(own, key.name) != own.end()) kinds->own.push_back(kinds->cells.size());
    kinds->cells.emplace_back(
        [&items, cell = key.cell](std::size_t row) { return cell(items[row]); });
  }
  Section section = MakeSection(name, items, std::move(keys));
  section.kinds = std::move(kinds);
  return section;
}

// The text of the rows of a section that has kinds, in any format.
class KindWriter {
 public:
  using AppendCell = std::function<void(std::string& line, std::size_t column, const Cell& cell)>;

  // Each column's cell has that column's lead before it.
  KindWriter(const RowKinds& kinds, std::vector<std::string> leads, AppendCell append)
      : kinds_(kinds), leads_(std::move(leads)), append_(std::move(append)) {}

  void AppendRow(std::string& line, std::size_t row);

 private:
  struct SharedText {
    std::string text;
    std::vector<std::uint32_t> gaps;  // where each own cell goes
    bool is_made = false;
  };

  [[nodiscard]] const SharedText& SharedTextOf(std::size_t row);

  const RowKinds& kinds_;
  std::vector<std::string> leads_;
  AppendCell append_;
  std::vector<SharedText> texts_;  // by kind
};

}  // namespace fxfix
