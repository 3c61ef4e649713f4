// Parses the time stamps in tick files. One outside the years 1970 to 2099 gives nothing.
#pragma once

#include <optional>
#include <string_view>

#include "host/base/values/time.hpp"

namespace fxfix {

class RecentTime;

// The part of a second that these decimals are. Those beyond the ninth are dropped.
[[nodiscard]] Duration FractionOf(std::string_view digits) noexcept;
[[nodiscard]] std::optional<Timestamp> TryFromNanoseconds(std::uint64_t since_1970) noexcept;
// Seconds since 1970, with or without decimals, or milli-, micro- or nanoseconds. The number of
// digits decides which.
[[nodiscard]] std::optional<Timestamp> TryReadEpoch(std::string_view text) noexcept;
// Of a text that TryReadEpoch accepts.
[[nodiscard]] const char* EndOfEpochSeconds(std::string_view text) noexcept;
// 20260306-15:00:00.000000000, or the same without its punctuation. It is UTC.
[[nodiscard]] std::optional<Timestamp> TryReadFixTime(std::string_view text) noexcept;
[[nodiscard]] std::optional<Timestamp> TryReadFixTime(std::string_view text, RecentTime& recent);

struct WrittenTime {
  std::string_view date;  // as written; it may be blank
  Duration time_of_day{};
  std::optional<Duration> ahead_of_utc;
  const char* seconds_end = nullptr;  // in the text
};

// "2026-03-06T08:59:00.25-06:00", "3/6/2026 8:59:00 AM", "2026.03.06D08:59:00", "20260306 085900"
// or "08:59:00". The seconds must be there.
[[nodiscard]] std::optional<WrittenTime> TrySplitTime(std::string_view text) noexcept;
// In either order of day and month.
[[nodiscard]] bool IsADate(std::string_view text);
// Whether it is a time in hours and minutes alone.
[[nodiscard]] bool LacksSeconds(std::string_view text);

}  // namespace fxfix
