#include "host/base/tables/text_file.hpp"

#include <iconv.h>

#include <algorithm>
#include <cstdint>
#include <optional>
#include <utility>

#include "host/base/files/byte_source.hpp"
#include "host/base/tables/csv_header.hpp"
#include "host/base/values/byte_search.hpp"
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

bool IsAllAscii(std::string_view bytes) noexcept {
  const auto is_beyond_ascii = [](const char* at) -> ByteLanes { return LanesAt(at) < 0; };
  return ByteSearch(bytes, is_beyond_ascii).Next() == bytes.size();
}

std::optional<std::string> TryDecode(std::string& bytes) {
  if (const std::string_view mark = Utf16BomOf(bytes); !mark.empty()) {
    return TryConvert(bytes, mark == "\xff\xfe" ? "UTF-16LE" : "UTF-16BE");
  }
  if (IsAllAscii(bytes)) return std::move(bytes);
  if (auto text = TryConvert(bytes, "UTF-8")) return text;
  return TryConvert(bytes, "WINDOWS-1252");
}

[[noreturn]] void RefuseAsNotText(const std::string& path) {
  throw Error("{}: this is not text in UTF-8, UTF-16 or Windows-1252", path);
}

void UnifyLineEnds(std::string& text) {
  auto returns = SearchFor(text, '\r');
  std::size_t kept = returns.Next();
  for (std::size_t at = kept; at < text.size();) {
    const std::size_t from = at + (text[at + 1] == '\n' ? 2 : 1);
    at = returns.Next();
    text[kept++] = '\n';
    std::memmove(&text[kept], &text[from], at - from);
    kept += at - from;
  }
  text.resize(kept);
}

// Returns the size of them all.
std::size_t ForEachTextPiece(const Input& input, std::size_t max_bytes,
                             const std::function<void(std::string_view)>& visit) {
  const std::unique_ptr<ByteSource> source = input.Open();
  std::vector<std::byte> room(64 << 10);
  const bool is_too_large = input.IsPlainFile() && input.TrySize() > max_bytes;
  for (std::size_t size = 0; !is_too_large;) {
    const ByteSource::ReadResult result = source->Read(room);
    if (result.was_cut) RefuseAsCut(input.Name());
    if (result.size == 0) return size;
    const std::string_view piece = TextOf(Bytes(room).first(result.size));
    if (piece.find("\0\0\0\0"sv) != std::string_view::npos) RefuseAsNotText(input.Name());
    size += piece.size();
    if (size > max_bytes) break;
    visit(piece);
  }
  throw Error("{}: larger than the limit of {} MiB", input.Name(), max_bytes >> 20U);
}

}  // namespace

// Without a byte-order mark, UTF-16 is detected by the zero byte in its first character.
std::string_view Utf16BomOf(std::string_view start) noexcept {
  if (start.size() < 2) return {};
  if (start.starts_with("\xff\xfe") || (start[0] != 0 && start[1] == 0)) return "\xff\xfe";
  return start.starts_with("\xfe\xff") || (start[0] == 0 && start[1] != 0) ? "\xfe\xff" : "";
}

TextEncoding EncodingOf(std::string_view bytes) {
  using enum TextEncoding;
  if (!Utf16BomOf(bytes).empty() || bytes.find('\0') != std::string_view::npos) return kOther;
  if (IsAllAscii(bytes)) return kAscii;
  std::string copy(bytes);
  if (TryConvert(copy, "UTF-8")) return kUtf8;
  return TryConvert(copy, "WINDOWS-1252") ? kWindows1252 : kOther;
}

std::string DecodeText(std::string bytes, const std::string& path) {
  auto text = TryDecode(bytes);
  if (!text || text->find('\0') != std::string::npos) RefuseAsNotText(path);
  constexpr auto kBom = "\xef\xbb\xbf"sv;
  if (text->starts_with(kBom)) text->erase(0, kBom.size());
  if (text->ends_with('\x1a')) text->pop_back();  // the end-of-file mark of DOS
  UnifyLineEnds(*text);
  return std::move(*text);
}

std::string ReadText(const Input& input, std::size_t max_bytes) {
  // Long packed text is measured before it is held, so that a bomb is refused in little memory.
  constexpr std::size_t kMaxUnmeasuredBytes = 16 << 20;
  const std::size_t max_held = input.Wrapping().empty() ? max_bytes : kMaxUnmeasuredBytes;
  std::string bytes;
  const std::size_t size = ForEachTextPiece(input, max_bytes, [&](std::string_view piece) {
    if (bytes.size() <= max_held) bytes += piece;
  });
  if (size != bytes.size()) {
    bytes.clear();
    bytes.reserve(size);
    ForEachTextPiece(input, max_bytes, [&](std::string_view piece) { bytes += piece; });
  }
  return DecodeText(std::move(bytes), input.Name());
}

std::string ReadTextFile(const std::string& path, std::size_t max_bytes,
                         const SheetTest& is_wanted) {
  return ReadText(Input(path, is_wanted), max_bytes);
}

SheetTest SheetWithText(std::function<bool(std::string_view)> is_wanted) {
  return [is_wanted = std::move(is_wanted)](const Input& sheet) {
    constexpr std::size_t kMaxBytes = 1 << 20;
    return is_wanted(ReadText(sheet, kMaxBytes));
  };
}

SheetTest SheetWithHeader(std::vector<const Column*> columns) {
  return SheetWithText([columns = std::move(columns)](std::string_view text) {
    return HasCsvHeader(text, columns);
  });
}

}  // namespace fxfix
