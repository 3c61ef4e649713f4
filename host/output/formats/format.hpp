// The output formats.
#pragma once

#include <cstdint>

#include "host/base/values/text.hpp"

namespace fxfix {

enum class Format : std::uint8_t { kTable, kJson, kCsv };
constexpr auto NamesOf(Format /*unused*/) { return NameList("table", "json", "csv"); }

}  // namespace fxfix
