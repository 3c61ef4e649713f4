// A file that a person or a spreadsheet saved, as UTF-8 with plain line ends.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace fxfix {

// Throws Error if the bytes look like a workbook.
void RefuseWorkbook(std::string_view start, const std::string& path);

// The byte-order mark that this text has or should have if it is UTF-16; otherwise empty.
[[nodiscard]] std::string_view Utf16BomOf(std::string_view start) noexcept;

// Accepts UTF-8 with or without a byte-order mark, UTF-16 and Windows-1252. `path` is for error
// messages. Throws Error for a workbook and for anything else that is not text.
[[nodiscard]] std::string DecodeText(std::string bytes, const std::string& path);

[[nodiscard]] std::string ReadTextFile(const std::string& path, std::size_t max_bytes);

}  // namespace fxfix
