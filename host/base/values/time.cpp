#include "host/base/values/time.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "host/base/values/text.hpp"

namespace fxfix {
namespace {

using std::chrono::hours;
using std::chrono::minutes;
using std::chrono::seconds;

// Whether `text` has a digit wherever `shape` has a '0', and matches it elsewhere.
bool HasShape(std::string_view text, std::string_view shape) noexcept {
  return std::equal(
      text.begin(), text.end(), shape.begin(), shape.end(),
      [](char found, char wanted) { return wanted == '0' ? IsDigit(found) : found == wanted; });
}

int Digits(std::string_view text, std::size_t from, std::size_t count) noexcept {
  int value = 0;
  for (const char digit : text.substr(from, count)) value = value * 10 + (digit - '0');
  return value;
}

}  // namespace

std::optional<Date> TryMakeDate(int year, int month, int day) noexcept {
  if (year < 1970 || year > 2099 || month < 1 || month > 12 || day < 1 || day > 31) {
    return std::nullopt;
  }
  const auto date = std::chrono::year{year} / month / day;
  return date.ok() ? std::optional(Date{date}) : std::nullopt;
}

std::optional<Date> TryParseDate(std::string_view text) noexcept {
  if (!HasShape(text, "0000-00-00")) return std::nullopt;
  return TryMakeDate(Digits(text, 0, 4), Digits(text, 5, 2), Digits(text, 8, 2));
}

std::optional<TimeOfDay> TryParseTimeOfDay(std::string_view text) noexcept {
  const bool has_seconds = HasShape(text, "00:00:00");
  if (!has_seconds && !HasShape(text, "00:00")) return std::nullopt;
  const minutes minute{Digits(text, 3, 2)};
  const seconds second{has_seconds ? Digits(text, 6, 2) : 0};
  const TimeOfDay time = hours{Digits(text, 0, 2)} + minute + second;
  if (minute >= hours{1} || second >= minutes{1} || time > hours{24}) return std::nullopt;
  return time;
}

std::optional<ClockSpan> TryParseClockSpan(std::string_view text) noexcept {
  const auto start = TryParseTimeOfDay(TakeUntil(text, '-'));
  const auto end = TryParseTimeOfDay(text);
  if (!start || !end || *end <= *start) return std::nullopt;
  return ClockSpan{*start, *end};
}

std::string FormatDate(Date date) {
  const std::chrono::year_month_day civil{date};
  return fmt::format("{:04}-{:02}-{:02}", static_cast<int>(civil.year()),
                     static_cast<unsigned>(civil.month()), static_cast<unsigned>(civil.day()));
}

std::string_view WeekdayName(Date date) noexcept {
  constexpr std::array<std::string_view, 7> kNames{"Sunday",   "Monday", "Tuesday", "Wednesday",
                                                   "Thursday", "Friday", "Saturday"};
  return kNames[std::chrono::weekday{date}.c_encoding()];
}

std::string FormatTimeOfDay(Duration since_midnight) {
  const std::chrono::hh_mm_ss time{since_midnight};
  std::string text =
      fmt::format("{:02}:{:02}:{:02}.{:09}", time.hours().count(), time.minutes().count(),
                  time.seconds().count(), time.subseconds().count());
  while (text.ends_with("000")) text.resize(text.size() - 3);
  if (text.ends_with('.')) text.pop_back();
  return text;
}

std::string FormatClockSpan(ClockSpan span) {
  return FormatTimeOfDay(span.start) + "-" + FormatTimeOfDay(span.end);
}

std::string FormatUtc(Timestamp time) {
  const auto midnight = std::chrono::floor<std::chrono::days>(time);
  return FormatDate(Date{midnight.time_since_epoch()}) + "T" + FormatTimeOfDay(time - midnight) +
         "Z";
}

}  // namespace fxfix
