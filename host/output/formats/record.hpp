// Results as rows of named values, which each format then writes in its own way.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "host/base/values/decimal.hpp"
#include "host/base/values/text.hpp"
#include "host/market/events/instrument.hpp"

namespace fxfix {

enum class Format : std::uint8_t { kTable, kJson, kCsv };
constexpr auto NamesOf(Format /*unused*/) { return NameList("table", "json", "csv"); }

struct Field;
using Record = std::vector<Field>;

struct Cell {
  using Value = std::variant<std::monostate, bool, std::int64_t, Decimal, std::string,
                             std::vector<std::string>, std::vector<Record>>;

  // NOLINTBEGIN(google-explicit-constructor): a record reads as a list of names and values
  Cell();
  Cell(bool flag);
  Cell(std::int64_t number);
  template <std::integral Integer>
  Cell(Integer number) : Cell(static_cast<std::int64_t>(number)) {}
  Cell(SecurityId id) : Cell(static_cast<std::int64_t>(id)) {}
  Cell(const Decimal& number);
  Cell(std::string text);
  Cell(std::string_view text) : Cell(std::string(text)) {}
  Cell(const char* text) : Cell(std::string(text)) {}
  Cell(Symbol symbol) : Cell(symbol.View()) {}
  Cell(Date date) : Cell(FormatDate(date)) {}
  Cell(Timestamp time) : Cell(FormatUtc(time)) {}
  Cell(std::vector<std::string> texts);
  Cell(std::vector<Record> records);
  template <typename T>
  Cell(const std::optional<T>& maybe) : Cell(maybe ? Cell(*maybe) : Cell()) {}
  // NOLINTEND(google-explicit-constructor)

  // Out of line, because a Field is not yet complete here.
  Cell(const Cell& other);
  Cell(Cell&& other) noexcept;
  Cell& operator=(const Cell& other);
  Cell& operator=(Cell&& other) noexcept;
  ~Cell();

  // For formats that have only text. A list's items have semicolons between them.
  [[nodiscard]] std::string Flat() const;

  Value value;
};

struct Field {
  std::string_view key;
  Cell cell;
};

// The record must have that key.
[[nodiscard]] const Cell& CellOf(const Record& record, std::string_view key) noexcept;

struct RowKinds;

// Rows are made as they are written, because there may be millions.
struct Section {
  std::string_view name;
  std::size_t size = 0;
  std::function<Record(std::size_t)> row;
  std::vector<std::string_view> keys;  // the same for every row
  bool is_single = false;              // one object in JSON, and not a list
  // A quicker way to the same cells, if there is one. Whoever changes `row` must reset it.
  std::shared_ptr<const RowKinds> kinds{};
};

// A column of a section: its key, and how an item gives its value.
template <typename T>
struct Key {
  template <typename Get>
  Key(std::string_view key, Get get) : name(key) {
    // As a plain pointer, each of a hundred lambdas is spared a std::function of its own to
    // compile.
    if constexpr (std::is_empty_v<Get> && std::is_default_constructible_v<Get>) {
      cell = +[](const T& item) -> Cell { return Get{}(item); };
    } else {
      cell = get;
    }
  }

  std::string_view name;
  std::function<Cell(const T&)> cell;
};

// `items` must outlive the section.
template <typename T>
[[nodiscard]] Section MakeSection(std::string_view name, const std::vector<T>& items,
                                  std::vector<Key<T>> keys) {
  Section section{name, items.size(), {}, {}};
  for (const Key<T>& key : keys) section.keys.push_back(key.name);
  section.row = [&items, keys = std::move(keys)](std::size_t index) {
    Record record;
    record.reserve(keys.size());
    for (const Key<T>& key : keys) record.push_back({key.name, key.cell(items[index])});
    return record;
  };
  return section;
}

[[nodiscard]] Section SingleSection(std::string_view name, Record record);

// It owns the rows, which have those keys.
[[nodiscard]] Section ListSection(std::string_view name, std::vector<std::string_view> keys,
                                  std::vector<Record> rows);
// The same rows with more fields after their own.
[[nodiscard]] Section Widened(Section section, const std::vector<std::string_view>& keys,
                              std::function<std::vector<Cell>(std::size_t)> cells);

// The same rows with only these fields.
[[nodiscard]] Section Narrowed(Section section, std::vector<std::string_view> keys);

using Output = std::function<void(std::string_view)>;

}  // namespace fxfix
