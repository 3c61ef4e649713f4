#include "host/output/formats/record.hpp"

#include <algorithm>
#include <memory>

#include "host/base/values/assert.hpp"

namespace fxfix {
namespace {

struct Flattener {
  std::string operator()(std::monostate /*unused*/) const { return ""; }
  std::string operator()(bool flag) const { return flag ? "true" : "false"; }
  std::string operator()(std::int64_t number) const { return std::to_string(number); }
  std::string operator()(const Decimal& number) const { return number.ToString(); }
  std::string operator()(const std::string& text) const { return text; }
  std::string operator()(const std::vector<std::string>& texts) const { return Join(texts, "; "); }

  // The first value names an item, and each of the others has its key before it.
  std::string operator()(const std::vector<Record>& records) const {
    std::vector<std::string> items;
    for (const Record& record : records) {
      std::string& item = items.emplace_back();
      for (const Field& field : record) {
        if (!item.empty()) item.append(" ").append(field.key).append("=");
        item += field.cell.Flat();
      }
    }
    return Join(items, "; ");
  }
};

}  // namespace

Cell::Cell() = default;
Cell::Cell(bool flag) : value(flag) {}
Cell::Cell(std::int64_t number) : value(number) {}
Cell::Cell(const Decimal& number) : value(number) {}
Cell::Cell(std::string text) : value(std::move(text)) {}
Cell::Cell(std::vector<std::string> texts) : value(std::move(texts)) {}
Cell::Cell(std::vector<Record> records) : value(std::move(records)) {}
Cell::Cell(const Cell& other) = default;
Cell::Cell(Cell&& other) noexcept = default;
Cell& Cell::operator=(const Cell& other) = default;
Cell& Cell::operator=(Cell&& other) noexcept = default;
Cell::~Cell() = default;

std::string Cell::Flat() const { return std::visit(Flattener{}, value); }

const Cell& CellOf(const Record& record, std::string_view key) noexcept {
  const auto found = std::ranges::find(record, key, &Field::key);
  FXFIX_ASSERT(found != record.end());
  return found->cell;
}

Section ListSection(std::string_view name, std::vector<std::string_view> keys,
                    std::vector<Record> rows) {
  const auto shared = std::make_shared<const std::vector<Record>>(std::move(rows));
  return {name, shared->size(), [shared](std::size_t index) { return (*shared)[index]; },
          std::move(keys)};
}

Section Widened(Section section, const std::vector<std::string_view>& keys,
                std::function<std::vector<Cell>(std::size_t)> cells) {
  section.keys.insert(section.keys.end(), keys.begin(), keys.end());
  section.kinds.reset();
  section.row = [row = std::move(section.row), keys, cells = std::move(cells)](std::size_t index) {
    Record record = row(index);
    std::vector<Cell> more = cells(index);
    for (std::size_t i = 0; i < keys.size(); ++i)
      record.push_back({keys[i], std::move(more.at(i))});
    return record;
  };
  return section;
}

Section Narrowed(Section section, std::vector<std::string_view> keys) {
  section.keys = keys;
  section.kinds.reset();
  section.row = [row = std::move(section.row), keys = std::move(keys)](std::size_t index) {
    const Record full = row(index);
    Record record;
    record.reserve(keys.size());
    for (const std::string_view key : keys) record.push_back({key, CellOf(full, key)});
    return record;
  };
  return section;
}

Section SingleSection(std::string_view name, Record record) {
  Section section{name, 1, {}, {}, true};
  for (const Field& field : record) section.keys.push_back(field.key);
  section.row = [record = std::move(record)](std::size_t /*unused*/) { return record; };
  return section;
}

}  // namespace fxfix
