// Writes text for people: aligned columns and wrapped paragraphs.
#pragma once

#include "host/output/formats/record.hpp"

namespace fxfix {

// The keys are the headings. Numbers line up on their decimal points, and empty columns are left
// out.
void WriteTable(const Section& section, const Output& output);

// `lead` starts the first line, and the others are indented as far.
void WriteParagraph(std::string_view lead, std::string_view text, const Output& output);

}  // namespace fxfix
