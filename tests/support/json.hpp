// Queries the program's JSON, without the parser's heavy header.
#pragma once

#include <string>
#include <vector>

namespace fxfix::test {

// The value at a JSON pointer such as "/feed/lost", as compact JSON. Throws if it is not there.
[[nodiscard]] std::string JsonAt(const std::string& json, const std::string& pointer);

// A line for each object in the list at `pointer`, with the values of these keys and no quotes.
[[nodiscard]] std::string JsonRows(const std::string& json, const std::string& pointer,
                                   const std::vector<std::string>& keys);

[[nodiscard]] inline std::vector<std::string> LinesOf(const std::string& text) {
  std::vector<std::string> lines;
  for (std::size_t from = 0; from < text.size(); from += lines.back().size() + 1) {
    lines.push_back(text.substr(from, text.find('\n', from) - from));
  }
  return lines;
}

}  // namespace fxfix::test
