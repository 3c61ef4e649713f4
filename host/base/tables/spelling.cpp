#include "host/base/tables/spelling.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <string>

#include "host/base/values/bounded_vector.hpp"

namespace fxfix {
namespace {

bool IsCapital(char character) noexcept { return character >= 'A' && character <= 'Z'; }

// Replaces the typographic signs that spreadsheets write with their ASCII forms.
std::string WithAsciiSigns(std::string_view text) {
  constexpr std::array<std::pair<std::string_view, char>, 5> kSigns{
      {{"\u00a0", ' '}, {"\u202f", ' '}, {"\u2019", '\''}, {"\u2212", '-'}, {"\u2013", '-'}}};
  std::string plain(text);
  const auto is_ascii = [](char byte) { return static_cast<unsigned char>(byte) < 0x80; };
  if (std::all_of(text.begin(), text.end(), is_ascii)) return plain;
  for (const auto& [sign, replacement] : kSigns) {
    for (auto at = plain.find(sign); at != std::string::npos; at = plain.find(sign, at)) {
      plain.replace(at, sign.size(), 1, replacement);
    }
  }
  return plain;
}

// Removes the sign or brackets, and returns whether the number is negative.
bool TakeMinus(std::string_view& text) noexcept {
  if (text.starts_with('(') && text.ends_with(')')) {
    text = Trim(text.substr(1, text.size() - 2));
  } else if (text.starts_with('-')) {
    text = Trim(text.substr(1));
  } else if (text.ends_with('-')) {
    text.remove_suffix(1);
  } else {
    if (text.starts_with('+')) text.remove_prefix(1);
    return false;
  }
  return true;
}

std::optional<std::string> TryUngroup(std::string_view whole, DecimalMark mark) {
  const auto first = whole.find_first_of(mark == DecimalMark::kPoint ? ", '" : ". '");
  if (first == std::string_view::npos) return std::string(whole);
  if (first < 1 || first > 3 || whole.front() == '0' || (whole.size() - first) % 4 != 0) {
    return std::nullopt;
  }
  std::string digits(whole.substr(0, first));
  for (std::size_t at = first; at < whole.size(); at += 4) {
    if (whole[at] != whole[first]) return std::nullopt;
    digits += whole.substr(at + 1, 3);
  }
  return digits;
}

struct DatePart {
  int value = 0;
  std::size_t digits = 0;  // none for the name of a month
};

std::optional<int> TryReadMonth(std::string_view word) noexcept {
  constexpr std::array<std::string_view, 12> kMonths{
      "JANUARY", "FEBRUARY", "MARCH",     "APRIL",   "MAY",      "JUNE",
      "JULY",    "AUGUST",   "SEPTEMBER", "OCTOBER", "NOVEMBER", "DECEMBER"};
  for (std::size_t i = 0; i < kMonths.size(); ++i) {
    if (word.size() >= 3 && kMonths[i].starts_with(word)) return static_cast<int>(i) + 1;
  }
  return std::nullopt;
}

bool IsFiller(std::string_view word) noexcept {
  constexpr std::array<std::string_view, 11> kFillers{"ST",       "ND",     "RD",      "TH",
                                                      "SUNDAY",   "MONDAY", "TUESDAY", "WEDNESDAY",
                                                      "THURSDAY", "FRIDAY", "SATURDAY"};
  return std::any_of(kFillers.begin(), kFillers.end(), [&](std::string_view filler) {
    return word == filler || (word.size() >= 3 && filler.starts_with(word));
  });
}

std::string_view WithoutTime(std::string_view text) noexcept {
  const auto colon = text.find(':');
  if (colon == std::string_view::npos) return text;
  const auto start = text.find_last_of(" T", colon);
  return start == std::string_view::npos ? text : text.substr(0, start);
}

using DateParts = InlineVector<DatePart, 3>;

std::optional<DateParts> TrySplitDate(std::string_view text) noexcept {
  DateParts parts;
  while (!text.empty()) {
    const bool is_number = IsDigit(text.front());
    if (!is_number && !IsCapital(text.front())) {
      if (std::string_view(" ,./-").find(text.front()) == std::string_view::npos) return {};
      text.remove_prefix(1);
      continue;
    }
    const std::string_view word(
        text.begin(), std::find_if_not(text.begin(), text.end(), is_number ? IsDigit : IsCapital));
    text.remove_prefix(word.size());
    if (!is_number && IsFiller(word)) continue;
    DatePart part = is_number ? DatePart{0, word.size()} : DatePart{TryReadMonth(word).value_or(0)};
    if (is_number) std::from_chars(word.begin(), word.end(), part.value);
    if (parts.Full()) return std::nullopt;
    parts.Append(part);
  }
  return parts;
}

}  // namespace

std::optional<Decimal> TryReadNumber(std::string_view text, DecimalMark mark) {
  if (!text.empty() && IsCapital(static_cast<char>(text.front() & ~' '))) return std::nullopt;
  const std::string plain = WithAsciiSigns(text);
  text = Trim(plain);
  const bool negative = TakeMinus(text);
  const auto mark_at = std::min(text.find(mark == DecimalMark::kPoint ? '.' : ','), text.size());
  auto digits = TryUngroup(text.substr(0, mark_at), mark);
  if (!digits || text.starts_with('-') || text.starts_with('+')) return std::nullopt;
  if (mark_at < text.size()) digits->append(".").append(text.substr(mark_at + 1));
  const auto number = Decimal::TryParse(*digits);
  return number && negative ? -*number : number;
}

std::optional<Date> TryReadDate(std::string_view text, DateOrder order) {
  const std::string upper = ToUpper(WithAsciiSigns(text));
  const auto split = TrySplitDate(WithoutTime(upper));
  if (!split) return std::nullopt;
  const DateParts& parts = *split;
  if (parts.size() == 1 && parts[0].digits == 8) {
    return TryMakeDate(parts[0].value / 10'000, parts[0].value / 100 % 100, parts[0].value % 100);
  }
  if (!parts.Full() || parts[2].digits == 0 || parts[0].digits + parts[1].digits == 0) return {};
  if (parts[0].digits == 4) return TryMakeDate(parts[0].value, parts[1].value, parts[2].value);

  // Dates written with dots never put the month first.
  const bool dotted = std::count(upper.begin(), upper.end(), '.') >= 2;
  const bool month_first =
      parts[0].digits == 0 || (parts[1].digits != 0 && !dotted && order == DateOrder::kMonthFirst);
  const int year = parts[2].digits == 2 ? 2000 + parts[2].value : parts[2].value;
  return TryMakeDate(year, parts[month_first ? 0 : 1].value, parts[month_first ? 1 : 0].value);
}

std::optional<Date> TryReadDateSerial(std::string_view text) noexcept {
  // Beyond these, five digits may be a date that lost its first zero, as 41726 for 04/17/26.
  constexpr int kFirst = 43'101;
  constexpr int kLast = 50'040;
  constexpr std::size_t kDigits = 5;
  if (text.size() > kDigits) {
    const std::string_view fraction = text.substr(kDigits + 1);
    if ((text[kDigits] != '.' && text[kDigits] != ',') || !std::ranges::all_of(fraction, IsDigit))
      return std::nullopt;
  }
  const int days = TryParseInteger<int>(text.substr(0, kDigits)).value_or(0);
  if (days < kFirst || days > kLast) return std::nullopt;
  return MakeDate(1899, 12, 30) + std::chrono::days(days);
}

}  // namespace fxfix
