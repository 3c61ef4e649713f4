// A file that a person or a spreadsheet saved, as UTF-8 with plain line ends.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace fxfix {

// Throws Error if the bytes start as a workbook does.
void RefuseWorkbook(std::string_view start, const std::string& path);

// The mark that UTF-16 which starts so has, or should have; empty for any other text.
[[nodiscard]] std::string_view Utf16MarkOf(std::string_view start) noexcept;

// Takes UTF-8 with or without a mark, UTF-16 and Windows-1252. `path` names the bytes in errors.
// Throws Error for a workbook and for anything else that is not text.
[[nodiscard]] std::string DecodeText(std::string bytes, const std::string& path);

[[nodiscard]] std::string ReadTextFile(const std::string& path, std::size_t max_bytes);

}  // namespace fxfix
