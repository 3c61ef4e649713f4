#include "host/output/formats/table.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "host/base/values/text.hpp"
#include "host/output/formats/row_kinds.hpp"

namespace fxfix {
namespace {

constexpr std::size_t kLineWidth = 100;
// One long name must not pad a million rows.
constexpr std::size_t kMaxPaddedWidth = 64;

std::size_t DisplayWidth(const std::string& text) {
  const auto is_ascii = [](char byte) { return static_cast<unsigned char>(byte) < 0x80; };
  if (std::all_of(text.begin(), text.end(), is_ascii)) return text.size();
  // {fmt} pads by display width, which no character has above two.
  const std::size_t max_width = 2 * text.size();
  return max_width - (fmt::formatted_size("{:<{}}", text, max_width) - text.size());
}

struct CellText {
  explicit CellText(const Cell& cell) {
    if (const auto* number = std::get_if<std::int64_t>(&cell.value)) {
      text = Grouped(*number);
    } else if (const auto* flag = std::get_if<bool>(&cell.value)) {
      text = *flag ? "yes" : "";
    } else if (const auto* words = std::get_if<std::string>(&cell.value)) {
      text = Printable(*words);
    } else {
      text = Printable(cell.Flat());
    }
    is_number = std::holds_alternative<std::int64_t>(cell.value) ||
                std::holds_alternative<Decimal>(cell.value);
    if (is_number) fraction = text.size() - std::min(text.find('.'), text.size());
  }

  std::string text;
  bool is_number = false;
  std::size_t fraction = 0;  // the point and what follows it
};

struct ColumnWidth {
  std::size_t integer = 0;
  std::size_t fraction = 0;
  bool has_numbers = false;

  void Fit(const Cell& cell) {
    const CellText shown(cell);
    integer =
        std::max(integer, std::min(DisplayWidth(shown.text) - shown.fraction, kMaxPaddedWidth));
    fraction = std::max(fraction, shown.fraction);
    has_numbers = has_numbers || shown.is_number;
  }
};

std::vector<ColumnWidth> WidthsOf(const Section& section) {
  std::vector<ColumnWidth> columns(section.keys.size());
  std::vector<bool> is_fitted;  // by kind
  for (std::size_t row = 0; row < section.size; ++row) {
    if (section.kinds) {
      const std::size_t kind = section.kinds->kind_of(row);
      if (kind >= is_fitted.size()) is_fitted.resize(kind + 1);
      if (is_fitted[kind]) {
        for (const std::size_t i : section.kinds->own) columns[i].Fit(section.kinds->cells[i](row));
        continue;
      }
      is_fitted[kind] = true;
    }
    const Record record = section.row(row);
    for (std::size_t i = 0; i < columns.size(); ++i) columns[i].Fit(record[i].cell);
  }
  return columns;
}

void Pad(std::string& line, const std::string& text, std::size_t width, bool to_right) {
  const std::size_t padding = width - std::min(width, DisplayWidth(text));
  const std::size_t start = line.size() + 2 + (to_right ? padding : 0);
  line.append(2 + text.size() + padding, ' ');
  text.copy(&line[start], text.size());
}

void EndLine(std::string& line, const Output& output) {
  line.erase(line.find_last_not_of(' ') + 1);
  output(line.append("\n"));
  line.clear();
}

std::string HeadingOfKey(std::string_view key) {
  std::string heading = ToUpper(key.substr(0, 1)).append(key.substr(1));
  std::replace(heading.begin(), heading.end(), '_', ' ');
  return heading;
}

}  // namespace

void WriteTable(const Section& section, const Output& output) {
  const std::vector<ColumnWidth> columns = WidthsOf(section);
  const auto put = [&](std::string& line, std::size_t i, const std::string& text) {
    const ColumnWidth& column = columns[i];
    if (column.integer == 0) return;
    Pad(line, text, std::max(column.integer + column.fraction, section.keys[i].size()),
        column.has_numbers);
  };
  const auto put_cell = [&](std::string& line, std::size_t i, const Cell& cell) {
    CellText shown(cell);
    if (shown.fraction != columns[i].fraction)
      shown.text.append(columns[i].fraction - shown.fraction, ' ');
    put(line, i, shown.text);
  };
  std::optional<KindWriter> writer;
  if (section.kinds)
    writer.emplace(*section.kinds, std::vector<std::string>(columns.size()), put_cell);

  std::string line;
  for (std::size_t i = 0; i < columns.size(); ++i) put(line, i, HeadingOfKey(section.keys[i]));
  EndLine(line, output);
  for (std::size_t row = 0; row < section.size; ++row) {
    if (writer) {
      writer->AppendRow(line, row);
    } else {
      const Record record = section.row(row);
      for (std::size_t i = 0; i < columns.size(); ++i) put_cell(line, i, record[i].cell);
    }
    EndLine(line, output);
  }
}

void WriteParagraph(std::string_view lead, std::string_view text, const Output& output) {
  const std::size_t room =
      std::max<std::size_t>(kLineWidth - std::min(kLineWidth, lead.size()), 40);
  std::string line = Printable(lead);
  const std::size_t indent = line.size();
  const std::string printable = Printable(text);
  for (text = printable; !text.empty(); line.assign(indent, ' ')) {
    std::size_t end = text.size() <= room ? text.size() : text.rfind(' ', room);
    if (end == std::string_view::npos) end = std::min(text.find(' '), text.size());
    output(line.append(text.substr(0, end)).append("\n"));
    text = Trim(text.substr(end));
  }
}

}  // namespace fxfix
