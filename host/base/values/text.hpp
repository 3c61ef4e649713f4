// Small helpers for messages, and for text that people typed.
#pragma once

#include <array>
#include <charconv>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>

namespace fxfix {

[[nodiscard]] std::string_view Trim(std::string_view text) noexcept;
[[nodiscard]] constexpr bool IsDigit(char character) noexcept {
  return character >= '0' && character <= '9';
}
// Removes the text up to the first separator, or all of it, and returns it without the separator.
[[nodiscard]] constexpr std::string_view TakeUntil(std::string_view& text,
                                                   char separator) noexcept {
  const std::string_view part = text.substr(0, text.find(separator));
  text.remove_prefix(part.size() < text.size() ? part.size() + 1 : part.size());
  return part;
}
// ASCII letters only.
[[nodiscard]] std::string ToUpper(std::string_view text);
[[nodiscard]] std::string Capitalised(std::string_view word);
// Escapes control characters and invalid UTF-8 as \xNN, so that the text is safe for a terminal.
[[nodiscard]] std::string Printable(std::string_view text);
// 1,234,567
[[nodiscard]] std::string Grouped(std::int64_t number);
// "1 trade", "2 trades"
[[nodiscard]] std::string Counted(std::int64_t number, std::string_view noun);

// Nothing unless the entire text is one integer.
template <typename Integer>
[[nodiscard]] std::optional<Integer> TryParseInteger(std::string_view text) noexcept {
  Integer value{};
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  return error == std::errc{} && end == text.data() + text.size() ? std::optional(value)
                                                                  : std::nullopt;
}

template <typename Range>
[[nodiscard]] std::string Join(const Range& parts, std::string_view separator) {
  std::string joined;
  std::string_view before;
  for (const auto& part : parts) {
    joined.append(before).append(part);
    before = separator;
  }
  return joined;
}

// An enum whose values count up from zero gets its names from an overload of NamesOf.
template <typename Enum>
[[nodiscard]] constexpr std::string_view NameOf(Enum value) noexcept {
  return NamesOf(value)[static_cast<std::size_t>(value)];
}

template <typename Enum>
[[nodiscard]] constexpr std::optional<Enum> TryParseName(std::string_view name) noexcept {
  constexpr auto kNames = NamesOf(Enum{});
  for (std::size_t i = 0; i < kNames.size(); ++i) {
    if (kNames[i] == name) return static_cast<Enum>(i);
  }
  return std::nullopt;
}

template <typename... Names>
[[nodiscard]] constexpr auto NameList(Names... names) noexcept {
  return std::array<std::string_view, sizeof...(Names)>{names...};
}

}  // namespace fxfix
