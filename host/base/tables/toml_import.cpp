// The one file that includes toml++.
#include <toml++/toml.h>

#include <algorithm>
#include <sstream>

#include "host/base/tables/text_file.hpp"
#include "host/base/tables/toml_value.hpp"
#include "host/base/values/error.hpp"

namespace fxfix {

struct TomlImporter {
  const std::string& path;

  // NOLINTNEXTLINE(misc-no-recursion): toml++ bounds the depth
  [[nodiscard]] TomlValue Import(const toml::node& node, std::string_view key,
                                 const std::string& name) const {
    TomlValue value;
    value.key_ = key;
    value.location_ = name.empty() ? path : LocationOf(node, name);
    if (const toml::table* table = node.as_table()) {
      value.children_.reserve(table->size());
      for (const auto& [member_key, member] : InWrittenOrder(*table)) {
        const std::string member_name = (name.empty() ? "" : name + ".") + Printable(member_key);
        value.children_.push_back(Import(*member, member_key, member_name));
      }
    } else if (const toml::array* array = node.as_array()) {
      value.value_ = TomlValue::List{};
      value.children_.reserve(array->size());
      for (const toml::node& item : *array) value.children_.push_back(Import(item, key, name));
    } else {
      ImportScalar(node, value);
    }
    return value;
  }

  // In one allocation, because every start reads the thousands of values of the rulebook.
  [[nodiscard]] std::string LocationOf(const toml::node& node, const std::string& name) const {
    const std::string line = std::to_string(node.source().begin.line);
    std::string location;
    location.reserve(path.size() + line.size() + name.size() + 3);
    location.append(path).append(":").append(line).append(": ").append(name);
    return location;
  }

  using Member = std::pair<std::string_view, const toml::node*>;

  static std::vector<Member> InWrittenOrder(const toml::table& table) {
    std::vector<Member> members;
    members.reserve(table.size());
    for (const auto& [key, node] : table) members.emplace_back(key.str(), &node);
    std::stable_sort(members.begin(), members.end(), [](const Member& left, const Member& right) {
      return left.second->source().begin < right.second->source().begin;
    });
    return members;
  }

  static void ImportScalar(const toml::node& node, TomlValue& value) {
    if (const auto* text = node.as_string()) {
      value.value_ = text->get();
    } else if (const auto* integer = node.as_integer()) {
      value.value_ = integer->get();
    } else if (const auto* flag = node.as_boolean()) {
      value.value_ = flag->get();
    } else if (node.is_floating_point()) {
      value.value_ = TomlValue::Float{};
    } else {
      // Dates and times mean the same with and without quotes.
      std::ostringstream written;
      node.visit([&](const auto& when) { written << when; });
      value.value_ = written.str();
    }
  }
};

TomlValue TomlValue::Parse(std::string_view text, const std::string& path) {
  // toml++ recurses once for each part of a dotted key, and bounds only the nesting of values.
  constexpr std::ptrdiff_t kMaxPointsInLine = 200;
  std::size_t line = 1;
  for (std::string_view rest = text; !rest.empty(); ++line) {
    const std::string_view content = TakeUntil(rest, '\n');
    if (std::count(content.begin(), content.end(), '.') > kMaxPointsInLine) {
      throw Error("{}:{}: the line has over {} points; split it", path, line, kMaxPointsInLine);
    }
  }
  try {
    return TomlImporter{path}.Import(toml::parse(text), "", "");
  } catch (const toml::parse_error& error) {
    throw Error("{}:{}: this is not TOML: {}", path, error.source().begin.line,
                Printable(error.description()));
  }
}

TomlValue TomlValue::Read(const std::string& path) {
  return Parse(ReadTextFile(path, kMaxBytes), path);
}

}  // namespace fxfix
