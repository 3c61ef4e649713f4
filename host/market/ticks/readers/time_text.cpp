#include "host/market/ticks/readers/time_text.hpp"

#include <algorithm>
#include <array>

#include "host/base/tables/spelling.hpp"
#include "host/base/values/text.hpp"
#include "host/market/ticks/readers/recent_time.hpp"

namespace fxfix {
namespace {

using std::chrono::hours;
using std::chrono::minutes;
using std::chrono::seconds;

constexpr std::size_t kDigitsOfEpochSeconds = 10;

std::string_view TakeDigits(std::string_view& text,
                            std::size_t most = std::string_view::npos) noexcept {
  const auto count = std::min(
      most,
      static_cast<std::size_t>(std::find_if_not(text.begin(), text.end(), IsDigit) - text.begin()));
  const std::string_view digits = text.substr(0, count);
  text.remove_prefix(count);
  return digits;
}

bool TryTake(std::string_view& text, std::string_view start) noexcept {
  if (!text.starts_with(start)) return false;
  text.remove_prefix(start.size());
  return true;
}

// One or two digits. With none it returns 99, which fails every range check.
int TakeTwoDigits(std::string_view& text) noexcept {
  if (text.empty() || !IsDigit(text[0])) return 99;
  const bool has_two = text.size() > 1 && IsDigit(text[1]);
  const int value = has_two ? (text[0] - '0') * 10 + (text[1] - '0') : text[0] - '0';
  text.remove_prefix(has_two ? 2 : 1);
  return value;
}

std::optional<Duration> TryMakeTime(int hour, int minute, int second) noexcept {
  if (hour > 23 || minute > 59 || second > 59) return std::nullopt;
  return hours{hour} + minutes{minute} + seconds{second};
}

// False if the text is neither empty nor a zone.
bool TryReadZone(std::string_view text, std::optional<Duration>& ahead) noexcept {
  if (TryTake(text, "Z") || TryTake(text, "UTC") || TryTake(text, "GMT")) ahead = Duration{};
  if (text.empty()) return true;
  const bool is_behind = TryTake(text, "-");
  if (!is_behind && !TryTake(text, "+")) return false;
  const int hour = TakeTwoDigits(text);
  TryTake(text, ":");
  ahead = TryMakeTime(hour, text.empty() ? 0 : TakeTwoDigits(text), 0);
  if (ahead && is_behind) ahead = -*ahead;
  return ahead && text.empty();
}

// "20260306 145850 0000000", "20260306T145850.25Z" or "20260306145850250".
std::optional<WrittenTime> TrySplitCompactTime(std::string_view text) noexcept {
  WrittenTime written{TakeDigits(text, 8)};
  if (written.date.size() != 8 || !written.date.starts_with("20")) return std::nullopt;
  if (text.find_first_of(" TD-_") == 0) text.remove_prefix(1);
  std::string_view clock = TakeDigits(text, 6);
  written.seconds_end = text.data();
  std::string_view fraction = TakeDigits(text);
  if (clock.size() != 6 || fraction.size() % 3 != 0) return std::nullopt;
  if (fraction.empty() && text.size() > 1 && text.find_first_of("., ") == 0 && IsDigit(text[1])) {
    text.remove_prefix(1);
    fraction = TakeDigits(text);
  }
  const int hour = TakeTwoDigits(clock);
  const int minute = TakeTwoDigits(clock);
  const auto time = TryMakeTime(hour, minute, TakeTwoDigits(clock));
  if (!time || !TryReadZone(Trim(text), written.ahead_of_utc)) return std::nullopt;
  written.time_of_day = *time + FractionOf(fraction);
  return written;
}

// What stands before a time of day. kdb writes D after a date, and 0D for none.
std::string_view DateBefore(std::string_view text) noexcept {
  if (text == "0D") return "";
  if (text.ends_with('T') || text.ends_with('-') || text.ends_with('_') ||
      (text.size() > 1 && text.ends_with('D') && IsDigit(text[text.size() - 2])))
    text.remove_suffix(1);
  return Trim(text);
}

// After a colon, only whole groups of three digits are surely a fraction.
Duration TakeFraction(std::string_view& text) noexcept {
  std::string_view rest = text;
  const bool has_colon = TryTake(rest, ":");
  if (!has_colon && !TryTake(rest, ".") && !TryTake(rest, ",")) return {};
  const std::string_view digits = TakeDigits(rest);
  if (has_colon && (digits.empty() || digits.size() % 3 != 0)) return {};
  text = rest;
  return FractionOf(digits);
}

std::optional<Timestamp> TryReadFixTimeTo(std::string_view text,
                                          const char*& seconds_end) noexcept {
  const int day = TryParseInteger<int>(TakeDigits(text, 8)).value_or(0);
  const auto date = TryMakeDate(day / 10'000, day / 100 % 100, day % 100);
  std::array<int, 3> parts{};
  TryTake(text, "-");
  for (int& part : parts) {
    part = TakeTwoDigits(text);
    seconds_end = text.data();
    if (!TryTake(text, ":")) TryTake(text, ".");
  }
  const auto time = TryMakeTime(parts[0], parts[1], parts[2]);
  const Duration fraction = FractionOf(TakeDigits(text));
  if (!date || !time || !text.empty()) return std::nullopt;
  return Timestamp{date->time_since_epoch()} + *time + fraction;
}

}  // namespace

Duration FractionOf(std::string_view digits) noexcept {
  if (digits.empty()) return {};
  return Duration{static_cast<std::int64_t>(BillionthsOfDecimals(digits.substr(0, 9)))};
}

std::optional<Timestamp> TryFromNanoseconds(std::uint64_t since_1970) noexcept {
  constexpr Duration kLatest = MakeDate(2099, 1, 1).time_since_epoch();
  if (since_1970 == 0 || since_1970 > static_cast<std::uint64_t>(kLatest.count()))
    return std::nullopt;
  return Timestamp{Duration{static_cast<std::int64_t>(since_1970)}};
}

std::optional<Timestamp> TryReadEpoch(std::string_view text) noexcept {
  const std::string_view whole = TakeDigits(text);
  if (whole.size() < kDigitsOfEpochSeconds || whole.size() > 19 || whole.size() % 3 != 1)
    return std::nullopt;
  std::string_view fraction = whole.substr(kDigitsOfEpochSeconds);
  if (fraction.empty() && (TryTake(text, ".") || TryTake(text, ","))) fraction = TakeDigits(text);
  if (!text.empty()) return std::nullopt;
  return TryFromNanoseconds(ValueOfDigits(whole.substr(0, kDigitsOfEpochSeconds)) * std::nano::den +
                            static_cast<std::uint64_t>(FractionOf(fraction).count()));
}

const char* EndOfEpochSeconds(std::string_view text) noexcept {
  return text.data() + kDigitsOfEpochSeconds;
}

std::optional<Timestamp> TryReadFixTime(std::string_view text) noexcept {
  const char* seconds_end = nullptr;
  return TryReadFixTimeTo(text, seconds_end);
}

std::optional<Timestamp> TryReadFixTime(std::string_view text, RecentTime& recent) {
  if (const auto time = recent.TryRead({text})) return time;
  const char* seconds_end = nullptr;
  const auto time = TryReadFixTimeTo(text, seconds_end);
  return time ? recent.Remember({text}, seconds_end, *time) : time;
}

std::optional<WrittenTime> TrySplitTime(std::string_view text) noexcept {
  if (const auto compact = TrySplitCompactTime(text)) return compact;
  const std::size_t colon = text.find(':');
  if (colon == std::string_view::npos || colon == 0) return std::nullopt;
  const std::size_t start = colon >= 2 && IsDigit(text[colon - 2]) ? colon - 2 : colon - 1;
  WrittenTime written{DateBefore(text.substr(0, start))};

  text.remove_prefix(start);
  int hour = TakeTwoDigits(text);
  const int minute = TryTake(text, ":") ? TakeTwoDigits(text) : 99;
  const int second = TryTake(text, ":") ? TakeTwoDigits(text) : 99;
  written.seconds_end = text.data();
  const Duration fraction = TakeFraction(text);
  text = Trim(text);
  if (const bool is_pm = TryTake(text, "PM") || TryTake(text, "pm");
      is_pm || TryTake(text, "AM") || TryTake(text, "am")) {
    hour = hour > 12 ? 99 : hour % 12 + (is_pm ? 12 : 0);
  }
  const auto time = TryMakeTime(hour, minute, second);
  if (!time || !TryReadZone(Trim(text), written.ahead_of_utc)) return std::nullopt;
  written.time_of_day = *time + fraction;
  return written;
}

bool IsADate(std::string_view text) {
  return TryReadDate(text, DateOrder::kDayFirst) || TryReadDate(text, DateOrder::kMonthFirst);
}

bool LacksSeconds(std::string_view text) {
  const std::size_t colon = text.find(':');
  if (colon == std::string_view::npos || text.size() < colon + 3 || TrySplitTime(text))
    return false;
  const std::string whole = std::string(text).insert(colon + 3, ":00");
  const auto written = TrySplitTime(whole);
  return written && (written->date.empty() || IsADate(written->date));
}

}  // namespace fxfix
