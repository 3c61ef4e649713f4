#include "host/market/ticks/readers/wall_clock.hpp"

#include <array>

#include "host/base/tables/csv_header.hpp"
#include "host/market/ticks/readers/cells.hpp"

namespace fxfix {
namespace {

struct ZoneSpelling {
  std::string_view words;
  std::string_view zone;
  std::optional<int> hours_ahead{};
};

constexpr auto kZoneSpellings = std::to_array<ZoneSpelling>({
    {"UTC GMT Z ZULU G", "", 0},
    {"CT CHICAGO CENTRAL", "America/Chicago"},
    {"CST", "America/Chicago", -6},
    {"CDT", "America/Chicago", -5},
    {"ET NY NYC YORK EASTERN", "America/New_York"},
    {"EST", "America/New_York", -5},
    {"EDT", "America/New_York", -4},
    {"PT PACIFIC ANGELES", "America/Los_Angeles"},
    {"PST", "America/Los_Angeles", -8},
    {"PDT", "America/Los_Angeles", -7},
    {"LONDON LDN UK", "Europe/London"},
    {"BST", "Europe/London", 1},
    {"BERLIN FRANKFURT PARIS ZURICH AMSTERDAM", "Europe/Berlin"},
    {"CET", "Europe/Berlin", 1},
    {"CEST", "Europe/Berlin", 2},
    {"JST TOKYO", "", 9},
    {"SGT SINGAPORE HKT KONG", "", 8},
    {"SYDNEY", "Australia/Sydney"},
});

// "-6", "+05:30" or "-0600", with nothing but brackets after it.
std::optional<Duration> TryReadOffset(std::string_view text) {
  text = Trim(text.substr(0, text.find_first_of(")]")));
  const auto written = TrySplitTime("00:00:00" + std::string(text));
  return written ? written->ahead_of_utc : std::nullopt;
}

}  // namespace

std::optional<NamedZone> NamedZone::TryFind(std::string_view text) {
  const std::size_t sign = text.find_first_of("+-");
  if (const auto ahead =
          sign == std::string_view::npos ? std::nullopt : TryReadOffset(text.substr(sign)))
    return NamedZone{std::nullopt, ahead};
  const std::vector<std::string> words = WordsOf(text);
  for (const std::string& word : words) {
    // "Central European" and "Eastern Australia" are not in America.
    if (IsListed(word, "EUROPEAN AUSTRALIA AUSTRALIAN")) return std::nullopt;
  }
  for (const std::string& word : words) {
    for (const auto& [names, zone, hours] : kZoneSpellings) {
      if (!IsListed(word, names)) continue;
      NamedZone named;
      if (!zone.empty()) named.zone.emplace(std::string(zone));
      if (hours) named.ahead_of_utc = std::chrono::hours{*hours};
      return named;
    }
  }
  return std::nullopt;
}

std::vector<std::string_view> NamedZone::Names() {
  std::vector<std::string_view> names;
  for (const ZoneSpelling& spelling : kZoneSpellings) {
    for (std::string_view rest = spelling.words; !rest.empty();)
      names.push_back(TakeUntil(rest, ' '));
  }
  return names;
}

void WallClock::TakeZoneFrom(const CsvTable::Row& row, std::string_view heading,
                             std::string_view cell) {
  if ((named_ && !is_from_cell_) || cell == source_) return;
  is_from_cell_ = true;
  source_ = cell;
  named_ = NamedZone::TryFind(!cell.empty() && IsDigit(cell.front()) ? "+" + source_ : source_);
  if (named_ || cell.empty()) return;
  throw Error("{}", DescribeCell(row, heading, cell,
                                 "is no zone that fxfix knows; write its offset, such as -06:00, "
                                 "or remove the column and give --timezone"));
}

Timestamp WallClock::At(const CsvTable::Row& row, const Column& column, Date date,
                        const WrittenTime& written) const {
  const Timestamp as_utc = Timestamp{date.time_since_epoch()} + written.time_of_day;
  if (written.ahead_of_utc) return as_utc - *written.ahead_of_utc;
  const auto in = [&](const TimeZone& zone) {
    return AtWallClock(zone, date, written.time_of_day);
  };
  if (!named_) {
    if (!given_)
      row.Fail(column, "names no zone; say which with --timezone, such as UTC or America/Chicago");
    return in(*given_);
  }
  const Timestamp by_zone = named_->zone ? in(*named_->zone) : as_utc - *named_->ahead_of_utc;
  const Timestamp by_offset = named_->ahead_of_utc ? as_utc - *named_->ahead_of_utc : by_zone;
  const Timestamp time = given_ ? in(*given_) : by_zone;
  if (time != by_zone && time != by_offset) {
    row.Fail(column, fmt::format("is in the zone of \"{}\", which --timezone contradicts; leave "
                                 "--timezone out, or correct the file",
                                 Printable(source_)));
  }
  if (!given_ && by_zone != by_offset) {
    row.Fail(column, fmt::format("is in the zone of \"{}\", which is not in force on that date; "
                                 "say which is meant with --timezone",
                                 Printable(source_)));
  }
  return time;
}

}  // namespace fxfix
