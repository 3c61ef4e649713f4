#include "host/market/ticks/readers/time_text.hpp"

#include <algorithm>
#include <array>

#include "host/base/values/text.hpp"

namespace fxfix {
namespace {

using std::chrono::hours;
using std::chrono::minutes;
using std::chrono::seconds;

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

// Digits beyond the ninth are dropped.
Duration FractionOf(std::string_view digits) noexcept {
  std::int64_t nanoseconds = 0;
  for (std::size_t i = 0; i < 9; ++i)
    nanoseconds = nanoseconds * 10 + (i < digits.size() ? digits[i] - '0' : 0);
  return Duration{nanoseconds};
}

// One or two digits. With none it returns 99, which fails every range check.
int TakeTwoDigits(std::string_view& text) noexcept {
  return TryParseInteger<int>(TakeDigits(text, 2)).value_or(99);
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

}  // namespace

std::optional<Timestamp> TryFromNanoseconds(std::uint64_t since_1970) noexcept {
  constexpr Duration kLatest = MakeDate(2099, 1, 1).time_since_epoch();
  if (since_1970 == 0 || since_1970 > static_cast<std::uint64_t>(kLatest.count()))
    return std::nullopt;
  return Timestamp{Duration{static_cast<std::int64_t>(since_1970)}};
}

std::optional<Timestamp> TryReadEpoch(std::string_view text) noexcept {
  constexpr std::size_t kDigitsOfSeconds = 10;
  const std::string_view whole = TakeDigits(text);
  if (whole.size() < kDigitsOfSeconds || whole.size() > 19 || whole.size() % 3 != 1)
    return std::nullopt;
  std::string_view fraction = whole.substr(kDigitsOfSeconds);
  if (fraction.empty() && (TryTake(text, ".") || TryTake(text, ","))) fraction = TakeDigits(text);
  if (!text.empty()) return std::nullopt;
  return TryFromNanoseconds(*TryParseInteger<std::uint64_t>(whole.substr(0, kDigitsOfSeconds)) *
                                std::nano::den +
                            static_cast<std::uint64_t>(FractionOf(fraction).count()));
}

std::optional<Timestamp> TryReadFixTime(std::string_view text) noexcept {
  const int day = TryParseInteger<int>(TakeDigits(text, 8)).value_or(0);
  const auto date = TryMakeDate(day / 10'000, day / 100 % 100, day % 100);
  std::array<int, 3> parts{};
  TryTake(text, "-");
  for (int& part : parts) {
    part = TakeTwoDigits(text);
    if (!TryTake(text, ":")) TryTake(text, ".");
  }
  const auto time = TryMakeTime(parts[0], parts[1], parts[2]);
  const Duration fraction = FractionOf(TakeDigits(text));
  if (!date || !time || !text.empty()) return std::nullopt;
  return Timestamp{date->time_since_epoch()} + *time + fraction;
}

std::optional<WrittenTime> TrySplitTime(std::string_view text) noexcept {
  const std::size_t colon = text.find(':');
  if (colon == std::string_view::npos || colon == 0) return std::nullopt;
  const std::size_t start = colon >= 2 && IsDigit(text[colon - 2]) ? colon - 2 : colon - 1;
  WrittenTime written{text.substr(0, start)};
  if (written.date.ends_with('T') || written.date.ends_with('-')) written.date.remove_suffix(1);
  written.date = Trim(written.date);

  text.remove_prefix(start);
  int hour = TakeTwoDigits(text);
  const int minute = TryTake(text, ":") ? TakeTwoDigits(text) : 99;
  const int second = TryTake(text, ":") ? TakeTwoDigits(text) : 99;
  const Duration fraction =
      TryTake(text, ".") || TryTake(text, ",") ? FractionOf(TakeDigits(text)) : Duration{};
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

}  // namespace fxfix
