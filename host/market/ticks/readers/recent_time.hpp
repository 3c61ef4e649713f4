// Most times differ from the one before only from the last digit of the seconds on. Such a time
// needs no calendar and no zone, in whatever way it is spelled.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "host/base/values/digits.hpp"
#include "host/base/values/time.hpp"

namespace fxfix {

class RecentTime {
 public:
  // A time, and the other cells on which its meaning depends.
  struct Cells {
    std::string_view time;
    std::string_view date{};
    std::string_view zone{};
  };

  // Nothing unless it is surely what the reader that gave the remembered time would give.
  [[nodiscard, gnu::always_inline]] std::optional<Timestamp> TryRead(
      const Cells& cells) const noexcept {
    const std::string_view text = cells.time;
    if (text.size() <= before_.size() + after_.size() ||
        !IsSameText({text.data(), before_.size()}, before_) || !IsSameText(cells.date, date_) ||
        !IsSameText(cells.zone, zone_))
      return std::nullopt;
    // Most have one letter here, or none.
    for (std::size_t i = 0; i < after_.size(); ++i) {
      if (text[text.size() - after_.size() + i] != after_[i]) return std::nullopt;
    }
    const int digit = text[before_.size()] - '0';
    if (digit < 0 || digit > highest_digit_) return std::nullopt;
    const Timestamp second = start_ + std::chrono::seconds{digit};
    std::string_view fraction(text.begin() + before_.size() + 1, text.end() - after_.size());
    if (fraction_size_ && fraction.size() != *fraction_size_) return std::nullopt;
    if (fraction.empty()) return second;
    if (mark_ != '\0') {
      if (fraction.front() != mark_) return std::nullopt;
      fraction.remove_prefix(1);
    }
    const std::uint64_t part = BillionthsOfDecimals(fraction);
    if (part == kNotDigits) return std::nullopt;
    return second + Duration{static_cast<std::int64_t>(part)};
  }

  void Forget() noexcept { highest_digit_ = -1; }
  // `seconds_end` is where the seconds end in the text, or null if the time has none. Any digits
  // that follow, at once or after a mark, must be the part of a second. Returns the time.
  Timestamp Remember(const Cells& cells, const char* seconds_end, Timestamp time);

 private:
  std::string before_;  // the last digit of the seconds
  std::string after_;   // the part of a second
  std::string date_;
  std::string zone_;
  int highest_digit_ = -1;  // so that at first nothing is known
  Timestamp start_;         // when that digit is zero, and there is no part of a second
  char mark_ = '\0';
  std::optional<std::size_t> fraction_size_;  // with its mark; none if decimals may be dropped
};

}  // namespace fxfix
