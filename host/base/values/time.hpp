// Instants, dates and spans of the day, and their text. Nothing here reads a clock.
#pragma once

#include <chrono>
#include <optional>
#include <string>
#include <string_view>

namespace fxfix {

using Duration = std::chrono::nanoseconds;
using Timestamp = std::chrono::sys_time<Duration>;
using Date = std::chrono::local_days;
using TimeOfDay = std::chrono::seconds;  // on the wall clock, since midnight

// Every time that fxfix accepts lies between these, so that sums of times cannot overflow.
inline constexpr Timestamp kMinTime{};
inline constexpr Timestamp kMaxTime{Duration{std::int64_t{1} << 62}};  // in 2116

// [start, end)
struct Window {
  Timestamp start;
  Timestamp end;

  [[nodiscard]] constexpr bool Contains(Timestamp time) const noexcept {
    return start <= time && time < end;
  }
  friend constexpr bool operator==(const Window&, const Window&) = default;
  // By the end first, which is the order in which results come.
  friend constexpr bool operator<(const Window& left, const Window& right) noexcept {
    return left.end != right.end ? left.end < right.end : left.start < right.start;
  }
};

// A window on the wall clock, on no particular date.
struct ClockSpan {
  TimeOfDay start{};
  TimeOfDay end{};

  friend constexpr bool operator==(const ClockSpan&, const ClockSpan&) = default;
};

[[nodiscard]] constexpr Date MakeDate(int year, unsigned month, unsigned day) noexcept {
  return Date{std::chrono::year{year} / std::chrono::month{month} / std::chrono::day{day}};
}

// Nothing unless the date exists, in the years 1970 to 2099.
[[nodiscard]] std::optional<Date> TryMakeDate(int year, int month, int day) noexcept;
// YYYY-MM-DD
[[nodiscard]] std::optional<Date> TryParseDate(std::string_view text) noexcept;
// HH:MM:SS or HH:MM, up to 24:00
[[nodiscard]] std::optional<TimeOfDay> TryParseTimeOfDay(std::string_view text) noexcept;
// HH:MM:SS-HH:MM:SS, the end after the start
[[nodiscard]] std::optional<ClockSpan> TryParseClockSpan(std::string_view text) noexcept;

[[nodiscard]] std::string FormatDate(Date date);
[[nodiscard]] std::string_view WeekdayName(Date date) noexcept;
// HH:MM:SS, with as many groups of three decimals as needed
[[nodiscard]] std::string FormatTimeOfDay(Duration since_midnight);
[[nodiscard]] std::string FormatClockSpan(ClockSpan span);
// 2026-03-06T14:59:00Z
[[nodiscard]] std::string FormatUtc(Timestamp time);

}  // namespace fxfix
