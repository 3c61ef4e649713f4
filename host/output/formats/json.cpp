// The one file that includes nlohmann/json.
#include "host/output/formats/json.hpp"

#include <algorithm>
#include <nlohmann/json.hpp>

#include "host/output/formats/row_kinds.hpp"

namespace fxfix {
namespace {

// NOLINTBEGIN(misc-no-recursion): as deep as the records
struct JsonAppender {
  std::string& json;

  void operator()(std::monostate /*unused*/) const { json += "null"; }
  void operator()(bool flag) const { json += flag ? "true" : "false"; }
  void operator()(std::int64_t number) const { json += std::to_string(number); }
  void operator()(const Decimal& number) const { Quote(number.ToString()); }

  // ASCII only, so it is safe for a terminal. A symbol from the feed may not be valid UTF-8.
  void operator()(std::string_view text) const {
    const auto is_plain = [](char c) { return c >= ' ' && c <= '~' && c != '"' && c != '\\'; };
    if (std::ranges::all_of(text, is_plain)) return Quote(text);
    json += nlohmann::json(text).dump(-1, ' ', true, nlohmann::json::error_handler_t::replace);
  }

  // Of two fields with the same key, the first counts.
  void operator()(const Record& record) const {
    json += '{';
    for (auto field = record.begin(); field != record.end(); ++field) {
      if (std::ranges::find(record.begin(), field, field->key, &Field::key) != field) continue;
      if (field != record.begin()) json += ',';
      (*this)(field->key);
      json += ':';
      std::visit(*this, field->cell.value);
    }
    json += '}';
  }

  template <typename Item>
  void operator()(const std::vector<Item>& items) const {
    json += '[';
    for (const Item& item : items) {
      if (&item != items.data()) json += ',';
      (*this)(item);
    }
    json += ']';
  }

  void Quote(std::string_view text) const {
    json += '"';
    json += text;
    json += '"';
  }
};
// NOLINTEND(misc-no-recursion)

KindWriter JsonWriterOf(const Section& section) {
  std::vector<std::string> leads;
  leads.reserve(section.keys.size());
  for (const std::string_view key : section.keys) {
    std::string lead = leads.empty() ? "{" : ",";
    JsonAppender{lead}(key);
    leads.push_back(lead + ':');
  }
  return {*section.kinds, std::move(leads),
          [](std::string& line, std::size_t /*unused*/, const Cell& cell) {
            std::visit(JsonAppender{line}, cell.value);
          }};
}

void WriteJsonRows(const Section& section, const Output& output) {
  std::optional<KindWriter> writer;
  if (section.kinds) writer.emplace(JsonWriterOf(section));
  std::string line;
  for (std::size_t i = 0; i < section.size; ++i) {
    line.clear();
    line += i == 0 ? "\n    " : ",\n    ";
    if (writer) {
      writer->AppendRow(line, i);
      line += '}';
    } else {
      JsonAppender{line}(section.row(i));
    }
    output(line);
  }
}

}  // namespace

std::string ToJson(const Record& record) {
  std::string json;
  JsonAppender{json}(record);
  return json;
}

void WriteJson(std::span<const Section> sections, const Output& output) {
  output("{");
  for (const Section& section : sections) {
    output(&section == sections.data() ? "\n  \"" : ",\n  \"");
    output(section.name);
    output("\": ");
    if (section.is_single) {
      output(ToJson(section.row(0)));
      continue;
    }
    output("[");
    WriteJsonRows(section, output);
    output(section.size == 0 ? "]" : "\n  ]");
  }
  output("\n}\n");
}

}  // namespace fxfix
