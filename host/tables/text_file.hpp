// A file that a person or a spreadsheet saved, as UTF-8 with plain line ends.
#pragma once

#include <cstddef>
#include <string>

namespace fxfix {

// Takes UTF-8 with or without a mark, UTF-16 and Windows-1252. `path` names the bytes in errors.
// Throws Error for a workbook and for anything else that is not text.
[[nodiscard]] std::string DecodeText(std::string bytes, const std::string& path);

[[nodiscard]] std::string ReadTextFile(const std::string& path, std::size_t max_bytes);

}  // namespace fxfix
