#include "host/base/tables/text_file.hpp"

#include <iconv.h>

#include <algorithm>
#include <cstdint>
#include <optional>
#include <utility>

#include "host/base/files/file.hpp"
#include "host/base/values/error.hpp"

namespace fxfix {
namespace {

using namespace std::string_view_literals;

std::optional<std::string> TryConvert(std::string& bytes, const char* encoding) {
  std::string text(bytes.size() * 3, '\0');  // no character grows more than this
  iconv_t converter = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<std::intptr_t>(converter) == -1) {
    throw Error("this system cannot convert text from {}", encoding);
  }
  char* in = bytes.data();
  char* out = text.data();
  std::size_t in_left = bytes.size();
  std::size_t out_left = text.size();
  iconv(converter, &in, &in_left, &out, &out_left);
  iconv_close(converter);
  if (in_left != 0) return std::nullopt;
  text.resize(text.size() - out_left);
  return text;
}

std::optional<std::string> TryDecode(std::string& bytes) {
  if (const std::string_view mark = Utf16BomOf(bytes); !mark.empty()) {
    return TryConvert(bytes, mark == "\xff\xfe" ? "UTF-16LE" : "UTF-16BE");
  }
  const auto is_ascii = [](char byte) { return static_cast<unsigned char>(byte) < 0x80; };
  if (std::all_of(bytes.begin(), bytes.end(), is_ascii)) return std::move(bytes);
  if (auto text = TryConvert(bytes, "UTF-8")) return text;
  return TryConvert(bytes, "WINDOWS-1252");
}

[[noreturn]] void RefuseAsNotText(const std::string& path) {
  throw Error("{}: this is not text in UTF-8, UTF-16 or Windows-1252", path);
}

void UnifyLineEnds(std::string& text) {
  std::size_t kept = 0;
  char previous = '\0';
  for (const char character : text) {
    if (character != '\n' || previous != '\r') text[kept++] = character == '\r' ? '\n' : character;
    previous = character;
  }
  text.resize(kept);
}

}  // namespace

// Without a byte-order mark, UTF-16 is detected by the zero byte in its first character.
std::string_view Utf16BomOf(std::string_view start) noexcept {
  if (start.size() < 2) return {};
  if (start.starts_with("\xff\xfe") || (start[0] != 0 && start[1] == 0)) return "\xff\xfe";
  return start.starts_with("\xfe\xff") || (start[0] == 0 && start[1] != 0) ? "\xfe\xff" : "";
}

void RefuseWorkbook(std::string_view start, const std::string& path) {
  if (start.starts_with("PK\x03\x04") || start.starts_with("\xd0\xcf\x11\xe0")) {
    throw Error(
        "{}: this is a workbook or an archive; save the sheet as CSV, or unpack the archive", path);
  }
}

std::string DecodeText(std::string bytes, const std::string& path) {
  RefuseWorkbook(bytes, path);
  auto text = TryDecode(bytes);
  if (!text || text->find('\0') != std::string::npos) RefuseAsNotText(path);
  constexpr auto kBom = "\xef\xbb\xbf"sv;
  if (text->starts_with(kBom)) text->erase(0, kBom.size());
  if (text->ends_with('\x1a')) text->pop_back();  // the end-of-file mark of DOS
  UnifyLineEnds(*text);
  return std::move(*text);
}

std::string ReadTextFile(const std::string& path, std::size_t max_bytes) {
  bool is_first = true;
  const auto check = [&](std::string_view piece) {
    if (std::exchange(is_first, false)) {
      RefuseWorkbook(piece, path);
      if (piece.starts_with("\x1f\x8b") || piece.starts_with("\x28\xb5\x2f\xfd"))
        throw Error("{}: this is packed, and not text; unpack it first", path);
    }
    if (piece.find("\0\0\0\0"sv) != std::string_view::npos) RefuseAsNotText(path);
  };
  return DecodeText(InputFile(path).ReadAll(max_bytes, check), path);
}

}  // namespace fxfix
