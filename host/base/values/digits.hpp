// Reads plain digits eight at a time. It is the quick way for the usual cell: whatever it declines
// goes to a reader that knows signs, separators and exponents.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string_view>
#include <utility>

#include "host/base/values/short_text.hpp"
#include "host/base/values/text.hpp"

namespace fxfix {

inline constexpr std::uint64_t kNotDigits = ~std::uint64_t{0};

// Of one to eight bytes; kNotDigits unless they are all digits.
[[nodiscard, gnu::always_inline]] inline std::uint64_t ValueOfFewDigits(
    std::string_view text) noexcept {
  std::uint64_t word = (AsWord(text) ^ '0' * kEachByte) << 8 * (8 - text.size());
  if (((word | (word + (0x7f - 9) * kEachByte)) & 0x80 * kEachByte) != 0) return kNotDigits;
  // Neighbours are joined into pairs, then into fours, and then into one.
  word = (word * (10 * 0x100 + 1) >> 8U) & 0x00ff'00ff'00ff'00ff;
  word = (word * (100 * 0x1'0000 + 1) >> 16U) & 0x0000'ffff'0000'ffff;
  return word * (10'000 * 0x1'0000'0000 + 1) >> 32U;
}

// kNotDigits unless the text is one to nineteen digits.
[[nodiscard, gnu::always_inline]] inline std::uint64_t ValueOfDigits(
    std::string_view text) noexcept {
  if (text.size() - 1 < 8) return ValueOfFewDigits(text);
  if (text.size() - 1 >= 19) return kNotDigits;
  std::size_t at = (text.size() - 1) % 8 + 1;
  std::uint64_t value = ValueOfFewDigits({text.data(), at});
  for (; at < text.size() && value != kNotDigits; at += 8) {
    const std::uint64_t part = ValueOfFewDigits({text.data() + at, 8});
    value = part == kNotDigits ? kNotDigits : value * 100'000'000 + part;
  }
  return value;
}

// As TryParseInteger, but quicker for a long number.
template <typename Integer>
[[nodiscard]] inline std::optional<Integer> TryReadWhole(std::string_view text) noexcept {
  const std::uint64_t value = ValueOfDigits(text);
  if (value == kNotDigits || !std::in_range<Integer>(value)) return TryParseInteger<Integer>(text);
  return static_cast<Integer>(value);
}

// What the digits after a decimal mark are worth; kNotDigits unless there are one to nine.
[[nodiscard, gnu::always_inline]] inline std::uint64_t BillionthsOfDecimals(
    std::string_view decimals) noexcept {
  static constexpr std::array<std::uint32_t, 8> kWorth{100'000'000, 10'000'000, 1'000'000, 100'000,
                                                       10'000,      1'000,      100,       10};
  if (decimals.size() - 1 < kWorth.size()) {
    const std::uint64_t value = ValueOfFewDigits(decimals);
    return value == kNotDigits ? kNotDigits : value * kWorth[decimals.size() - 1];
  }
  if (decimals.size() != 9 || !IsDigit(decimals[8])) return kNotDigits;
  const std::uint64_t value = ValueOfFewDigits({decimals.data(), 8});
  return value == kNotDigits ? kNotDigits
                             : value * 10 + static_cast<std::uint64_t>(decimals[8] - '0');
}

// kNotDigits unless the text is one to nine digits, and perhaps the mark and one to nine more.
[[nodiscard]] inline std::uint64_t BillionthsOf(std::string_view text, char mark) noexcept {
  std::uint64_t whole = 0;
  std::size_t at = 0;
  for (; at < text.size() && text[at] >= '0' && text[at] <= '9'; ++at)
    whole = whole * 10 + static_cast<std::uint64_t>(text[at] - '0');
  if (at - 1 >= 9) return kNotDigits;
  whole *= 1'000'000'000;
  if (at == text.size()) return whole;
  if (text[at] != mark) return kNotDigits;
  text.remove_prefix(at + 1);
  const std::uint64_t part = BillionthsOfDecimals(text);
  return part == kNotDigits ? kNotDigits : whole + part;
}

}  // namespace fxfix
