// CSV: one section, with a header.
#pragma once

#include "host/publish/record.hpp"

namespace fxfix {

// Text that a spreadsheet would run as a formula gets an apostrophe in front.
void WriteCsv(const Section& section, const Output& output);

}  // namespace fxfix
