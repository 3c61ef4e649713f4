#include "host/output/formats/csv.hpp"

#include <csv.h>

#include "host/base/values/text.hpp"
#include "host/output/formats/row_kinds.hpp"

namespace fxfix {
namespace {

// Programs may read CSV by position, so a field that was inserted between others is left out.
bool IsColumn(std::string_view key) noexcept { return key != "note_codes"; }

std::string Encode(const Cell& cell) {
  if (std::holds_alternative<std::int64_t>(cell.value) ||
      std::holds_alternative<Decimal>(cell.value)) {
    return cell.Flat();
  }
  if (std::holds_alternative<std::monostate>(cell.value)) return "";
  std::string text = Printable(cell.Flat());
  const char first = text[std::min(text.find_first_not_of(' '), text.size())];
  if (first == '=' || first == '+' || first == '-' || first == '@') text.insert(0, 1, '\'');
  if (std::ranges::none_of(text, [](char c) { return c == ',' || c == ';' || c == '"'; }))
    return text;

  std::string quoted(2 * text.size() + 2, '\0');
  quoted.resize(csv_write(quoted.data(), quoted.size(), text.data(), text.size()));
  return quoted;
}

}  // namespace

std::string ToCsv(const Record& record) {
  std::vector<std::string> cells;
  cells.reserve(record.size());
  for (const Field& field : record) {
    if (IsColumn(field.key)) cells.push_back(Encode(field.cell));
  }
  return Join(cells, ",");
}

std::string CsvHeaderOf(const Section& section) {
  std::vector<std::string_view> keys = section.keys;
  std::erase_if(keys, [](std::string_view key) { return !IsColumn(key); });
  return Join(keys, ",");
}

void WriteCsv(const Section& section, const Output& output) {
  output(CsvHeaderOf(section) + "\n");
  if (!section.kinds || !std::ranges::all_of(section.keys, IsColumn)) {
    for (std::size_t i = 0; i < section.size; ++i) output(ToCsv(section.row(i)) + "\n");
    return;
  }
  std::vector<std::string> leads(section.keys.size(), ",");
  leads.front().clear();
  KindWriter writer(
      *section.kinds, std::move(leads),
      [](std::string& line, std::size_t /*unused*/, const Cell& cell) { line += Encode(cell); });
  std::string line;
  for (std::size_t i = 0; i < section.size; ++i) {
    line.clear();
    writer.AppendRow(line, i);
    output(line += '\n');
  }
}

}  // namespace fxfix
