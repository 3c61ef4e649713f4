// CME's secdef.dat: one FIX security definition on each line.
#pragma once

#include <string>
#include <string_view>

#include "host/reference/definitions.hpp"
#include "host/reference/gzip_file.hpp"

namespace fxfix {

[[nodiscard]] bool LooksLikeFix(std::string_view start) noexcept;

// `text` is what has been read of the file already. Messages of other types are passed over.
void ReadSecdef(GzipFile& file, std::string text, const DefinitionVisitor& visitor);

}  // namespace fxfix
