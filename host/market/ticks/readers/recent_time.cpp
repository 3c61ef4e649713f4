#include "host/market/ticks/readers/recent_time.hpp"

#include <algorithm>

#include "host/base/values/text.hpp"
#include "host/market/ticks/readers/time_text.hpp"

namespace fxfix {

Timestamp RecentTime::Remember(const Cells& cells, const char* seconds_end, Timestamp time) {
  using std::chrono::floor;
  // A neighbour of a time beyond these might be out of a reader's range.
  constexpr Window kSafe{Timestamp{MakeDate(1980, 1, 1).time_since_epoch()},
                         Timestamp{MakeDate(2098, 1, 1).time_since_epoch()}};
  Forget();
  if (seconds_end == nullptr || !kSafe.Contains(time)) return time;
  std::string_view rest(seconds_end, cells.time.end());
  const bool has_mark = rest.size() > 1 && IsDigit(rest[1]) &&
                        (rest[0] == '.' || rest[0] == ',' || rest[0] == ':' ||
                         (rest[0] == ' ' && std::all_of(rest.begin() + 1, rest.end(), IsDigit)));
  mark_ = has_mark ? rest[0] : '\0';
  rest.remove_prefix(has_mark ? 1 : 0);
  const std::string_view decimals(rest.begin(), std::ranges::find_if_not(rest, IsDigit));
  fraction_size_ = decimals.size() + (has_mark ? 1 : 0);
  if (mark_ == '.' || mark_ == ',') fraction_size_.reset();
  before_.assign(cells.time.begin(), seconds_end - 1);
  after_ = rest.substr(decimals.size());
  date_ = cells.date;
  zone_ = cells.zone;

  const int digit = seconds_end[-1] - '0';
  start_ = time - std::chrono::seconds{digit} - FractionOf(decimals);
  // Every time that the clocks skip is read as the moment they jump, which is a whole minute.
  const bool may_be_skipped =
      floor<std::chrono::seconds>(time) == floor<std::chrono::minutes>(time);
  highest_digit_ = !may_be_skipped ? 9 : digit == 0 ? 0 : -1;
  return time;
}

}  // namespace fxfix
