// Writes one section as CSV, with a header.
#pragma once

#include "host/output/formats/record.hpp"

namespace fxfix {

// One row, with no line end. Text that a spreadsheet would run as a formula gets a leading
// apostrophe.
[[nodiscard]] std::string ToCsv(const Record& record);
[[nodiscard]] std::string CsvHeaderOf(const Section& section);

void WriteCsv(const Section& section, const Output& output);

}  // namespace fxfix
