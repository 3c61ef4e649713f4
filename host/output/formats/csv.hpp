// CSV: one section, with a header.
#pragma once

#include "host/output/formats/record.hpp"

namespace fxfix {

// Text that a spreadsheet would run as a formula gets an apostrophe in front.
// One row, with no line end.
[[nodiscard]] std::string ToCsv(const Record& record);
[[nodiscard]] std::string CsvHeaderOf(const Section& section);

void WriteCsv(const Section& section, const Output& output);

}  // namespace fxfix
