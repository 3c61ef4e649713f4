#include "tests/support/json.hpp"

#include <nlohmann/json.hpp>

namespace fxfix::test {

using Json = nlohmann::ordered_json;

std::string JsonAt(const std::string& json, const std::string& pointer) {
  return Json::parse(json).at(Json::json_pointer(pointer)).dump();
}

std::string JsonRows(const std::string& json, const std::string& pointer,
                     const std::vector<std::string>& keys) {
  std::string rows;
  for (const Json& row : Json::parse(JsonAt(json, pointer))) {
    for (const std::string& key : keys) {
      rows += row.at(key).is_string() ? row.at(key).get<std::string>() : row.at(key).dump();
      rows += &key == &keys.back() ? '\n' : ' ';
    }
  }
  return rows;
}

}  // namespace fxfix::test
