// Writes JSON. Prices are decimal strings, so that no reader parses them as floating point.
#pragma once

#include <span>
#include <string>

#include "host/output/formats/record.hpp"

namespace fxfix {

// On one line, with no line end.
[[nodiscard]] std::string ToJson(const Record& record);

// One object with a member for each section, and each row on a line of its own.
void WriteJson(std::span<const Section> sections, const Output& output);

}  // namespace fxfix
