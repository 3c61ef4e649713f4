#include "host/market/ticks/readers/time_numbers.hpp"

#include <algorithm>
#include <array>
#include <set>

#include "host/base/tables/csv_header.hpp"
#include "host/market/ticks/readers/plain_columns.hpp"
#include "host/market/ticks/readers/time_text.hpp"

namespace fxfix::plain_csv {
namespace {

constexpr std::size_t kDigitsOfClock = 6;
constexpr std::size_t kMostDigitsOfClock = 15;
constexpr Duration kWholeDay = std::chrono::days{1};

constexpr auto kCountsSinceMidnight = std::to_array<std::pair<std::string_view, std::int64_t>>({
    {"SECONDSOFDAY", 1'000'000'000},
    {"MSOFDAY", 1'000'000},
    {"USOFDAY", 1'000},
    {"NSOFDAY", 1},
});

struct BareNumber {
  std::string_view whole;
  std::string_view decimals;
};

std::optional<BareNumber> TrySplitBareNumber(const CsvTable::Row& row) {
  if (!row.Has(TimeColumn())) return std::nullopt;
  const std::string_view text = row.Text(TimeColumn());
  const std::size_t mark =
      static_cast<std::size_t>(std::ranges::find_if_not(text, IsDigit) - text.begin());
  const BareNumber number{text.substr(0, mark), text.substr(std::min(mark + 1, text.size()))};
  if (mark > kMostDigitsOfClock || (mark < text.size() && text[mark] != '.' && text[mark] != ',') ||
      !std::ranges::all_of(number.decimals, IsDigit))
    return std::nullopt;
  return number;
}

// Null unless there are seconds before so many digits.
const char* EndOfSeconds(const BareNumber& number, std::size_t finer_digits) noexcept {
  return number.whole.size() > finer_digits ? number.whole.end() - finer_digits : nullptr;
}

// A spreadsheet drops the leading zeros.
std::optional<Duration> TryReadClock(const BareNumber& number, std::size_t digits) {
  if (number.whole.size() > digits || (digits != kDigitsOfClock && !number.decimals.empty()))
    return std::nullopt;
  const auto written =
      TrySplitTime(fmt::format("20000101 {:0>{}}{}{}", number.whole, digits,
                               number.decimals.empty() ? "" : ".", number.decimals));
  return written ? std::optional(written->time_of_day) : std::nullopt;
}

// With no digit for the tens of hours, a clock is as long as a count since midnight. But such a
// count stays below 86,400 seconds, and would soon show a sixtieth second.
bool IsSurelyAClock(const std::vector<BareNumber>& numbers, std::size_t longest,
                    std::size_t digits) {
  constexpr std::size_t kEnoughSeconds = 100;
  constexpr std::string_view kSecondsOfDay = "86400";
  std::set<std::string_view> seconds;
  for (const BareNumber& number : numbers) {
    if (number.whole.size() == longest)
      seconds.insert(number.whole.substr(0, kSecondsOfDay.size()));
  }
  if (longest == digits) return true;
  const auto is_clock = [&](const BareNumber& one) {
    return TryReadClock(one, digits).has_value();
  };
  return longest + 1 == digits && std::ranges::all_of(numbers, is_clock) &&
         (*seconds.rbegin() >= kSecondsOfDay || seconds.size() >= kEnoughSeconds);
}

// Seconds since midnight have five digits too, but do not stay the same from row to row.
bool AreDays(const std::vector<BareNumber>& numbers, bool has_dates) {
  constexpr std::size_t kMostDays = 31;
  std::set<std::string_view> days;
  for (const BareNumber& number : numbers) days.insert(number.whole);
  if (days.size() == 1 && *days.begin() == "0") return true;
  const auto is_serial = [](std::string_view day) { return TryReadDateSerial(day).has_value(); };
  return !has_dates && std::ranges::all_of(days, is_serial) &&
         days.size() <= std::clamp<std::size_t>(numbers.size() / 3, 1, kMostDays);
}

}  // namespace

TimeNumbers::TimeNumbers(const CsvTable& table) {
  const std::string heading = PlainHeading(table.Heading(TimeColumn()));
  for (const auto& [name, nanoseconds] : kCountsSinceMidnight) {
    if (heading != name) continue;
    form_ = Form::kCount;
    unit_ = Duration{nanoseconds};
    return;
  }
  std::vector<BareNumber> numbers;
  std::size_t longest = 0;
  std::size_t decimals = 0;
  for (std::size_t i = 0; i < table.size(); ++i) {
    const auto number = TrySplitBareNumber(table[i]);
    if (!number || TrySplitTime(table[i].Text(TimeColumn()))) continue;
    numbers.push_back(*number);
    longest = std::max(longest, number->whole.size());
    decimals = std::max(decimals, number->decimals.size());
  }
  if (numbers.empty() || (longest > kDigitsOfClock && longest % 3 == 1)) return;  // since 1970
  if (decimals != 0 && AreDays(numbers, table.HasColumn(DateColumn()))) {
    form_ = Form::kDays;
    digits_ = decimals;
    return;
  }
  digits_ = std::max(kDigitsOfClock, (longest + 2) / 3 * 3);
  const bool is_clock = heading == "HHMMSS" || IsSurelyAClock(numbers, longest, digits_);
  form_ = is_clock ? Form::kClock : Form::kUnclear;
}

std::optional<TimeNumbers::Moment> TimeNumbers::TryRead(const CsvTable::Row& row) const {
  const auto number = form_ == Form::kNone ? std::nullopt : TrySplitBareNumber(row);
  if (!number) return std::nullopt;
  if (form_ == Form::kDays) return ReadDays(row, number->whole, number->decimals);
  if (form_ == Form::kCount) {
    const std::int64_t count = TryParseInteger<std::int64_t>(number->whole).value_or(-1);
    if (count < 0 || count >= kWholeDay / unit_) row.Fail(TimeColumn(), "is no time within a day");
    const std::int64_t in_a_second = std::chrono::seconds{1} / unit_;
    const auto finer_digits = std::ranges::find(kPowersOfTen, in_a_second) - kPowersOfTen.begin();
    return Moment{{},
                  count * unit_ + FractionOf(number->decimals) / in_a_second,
                  EndOfSeconds(*number, static_cast<std::size_t>(finer_digits))};
  }
  const auto time = form_ == Form::kClock ? TryReadClock(*number, digits_) : std::nullopt;
  if (!time) {
    row.Fail(TimeColumn(),
             "may be hours, minutes and seconds, or a count since midnight; name the column with "
             "--columns as hhmmss, seconds_of_day, ms_of_day, us_of_day or ns_of_day");
  }
  return Moment{{}, *time, EndOfSeconds(*number, digits_ - kDigitsOfClock)};
}

// A spreadsheet keeps milliseconds, which take eight decimals of a day. Six show whole seconds.
TimeNumbers::Moment TimeNumbers::ReadDays(const CsvTable::Row& row, std::string_view whole,
                                          std::string_view decimals) const {
  constexpr std::size_t kDecimalsOfSeconds = 6;
  constexpr std::size_t kDecimalsOfMilliseconds = 8;
  constexpr std::size_t kMostDecimals = 15;
  constexpr Duration kBinaryNoise = std::chrono::microseconds{1};
  decimals = decimals.substr(0, kMostDecimals);
  const auto of_day = [](Int128 units, std::size_t places) {
    return Duration{static_cast<std::int64_t>(units * kWholeDay.count() / kPowersOfTen.at(places))};
  };
  const Duration time =
      of_day(TryParseInteger<std::int64_t>(decimals).value_or(0), decimals.size());
  const Duration error = of_day(1, std::min(digits_, kMostDecimals)) / 2 + kBinaryNoise;
  const bool has_milliseconds = digits_ >= kDecimalsOfMilliseconds;
  const Duration rounded = has_milliseconds
                               ? Duration(std::chrono::round<std::chrono::milliseconds>(time))
                               : std::chrono::round<std::chrono::seconds>(time);
  const bool is_round = std::chrono::abs(rounded - time) <= error;
  const auto date = TryReadDateSerial(whole);
  if (!date && whole != "0")
    row.Fail(TimeColumn(), "is no day of a spreadsheet, as the others are");
  if (digits_ < kDecimalsOfSeconds || (!has_milliseconds && !is_round)) {
    row.Fail(TimeColumn(),
             "is a spreadsheet's count of days, with too few decimals to place a tick; format the "
             "column as yyyy-mm-dd hh:mm:ss.000, and save it again");
  }
  return {date, is_round ? rounded : time};
}

}  // namespace fxfix::plain_csv
