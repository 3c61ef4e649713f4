// A file that a person or a spreadsheet saved, as UTF-8 with plain line ends.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>

#include "host/base/files/input.hpp"

namespace fxfix {

struct Column;

// The byte-order mark that this text has or should have if it is UTF-16; otherwise empty.
[[nodiscard]] std::string_view Utf16BomOf(std::string_view start) noexcept;

// The other is UTF-16, or no text at all.
enum class TextEncoding : std::uint8_t { kAscii, kUtf8, kWindows1252, kOther };
[[nodiscard]] TextEncoding EncodingOf(std::string_view bytes);

// Accepts UTF-8 with or without a byte-order mark, UTF-16 and Windows-1252. `path` is for error
// messages. Throws Error for anything that is not text.
[[nodiscard]] std::string DecodeText(std::string bytes, const std::string& path);

// `max_bytes` is of the unpacked text. Throws Error if packed data is cut.
[[nodiscard]] std::string ReadText(const Input& input, std::size_t max_bytes);
[[nodiscard]] std::string ReadTextFile(const std::string& path, std::size_t max_bytes,
                                       const SheetTest& is_wanted = {});

// Judges a sheet by its first rows, as CSV.
[[nodiscard]] SheetTest SheetWithText(std::function<bool(std::string_view)> is_wanted);
[[nodiscard]] SheetTest SheetWithHeader(std::vector<const Column*> columns);

}  // namespace fxfix
