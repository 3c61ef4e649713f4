// The one file that includes nlohmann/json.
#include "host/output/formats/json.hpp"

#include <nlohmann/json.hpp>

namespace fxfix {
namespace {

using Json = nlohmann::ordered_json;

struct Converter {
  Json operator()(std::monostate /*unused*/) const { return nullptr; }
  Json operator()(const Decimal& number) const { return number.ToString(); }

  Json operator()(const Record& record) const {
    Json object = Json::object();
    object.get_ref<Json::object_t&>().reserve(record.size());
    for (const Field& field : record)
      object.emplace(field.key, std::visit(*this, field.cell.value));
    return object;
  }

  Json operator()(const std::vector<Record>& records) const {
    Json list = Json::array();
    for (const Record& record : records) list.push_back((*this)(record));
    return list;
  }

  Json operator()(const auto& plain) const { return plain; }
};

}  // namespace

// ASCII only, so it is safe for a terminal. A symbol from the feed may not be valid UTF-8.
std::string ToJson(const Record& record) {
  return Converter{}(record).dump(-1, ' ', true, Json::error_handler_t::replace);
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
    for (std::size_t i = 0; i < section.size; ++i) {
      output(i == 0 ? "\n    " : ",\n    ");
      output(ToJson(section.row(i)));
    }
    output(section.size == 0 ? "]" : "\n  ]");
  }
  output("\n}\n");
}

}  // namespace fxfix
