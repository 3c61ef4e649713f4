// Places a written time, by the zone that its cell, its heading, its row or the user names.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "host/market/ticks/readers/time_text.hpp"
#include "host/market/ticks/tick.hpp"

namespace fxfix {

// A zone as a heading or a cell names it: "UTC", "CT", "America/Chicago" or "GMT-6".
struct NamedZone {
  // Nothing if the text names no zone. It may hold other words too.
  [[nodiscard]] static std::optional<NamedZone> TryFind(std::string_view text);
  // The short names, which may follow a column's own name.
  [[nodiscard]] static std::vector<std::string_view> Names();

  // A name such as CST has both, because people write it in summer too.
  std::optional<TimeZone> zone;
  std::optional<Duration> ahead_of_utc;
};

class WallClock {
 public:
  WallClock(std::string_view heading, std::optional<TimeZone> given)
      : named_(NamedZone::TryFind(heading)), source_(heading), given_(std::move(given)) {}

  // For the rows from now on, unless the heading names the zone. Throws Error if it is no zone.
  void TakeZoneFrom(const CsvTable::Row& row, std::string_view heading, std::string_view cell);
  // Throws Error if nothing names the zone, or if two names give different times.
  [[nodiscard]] Timestamp At(const CsvTable::Row& row, const Column& column, Date date,
                             const WrittenTime& written) const;

 private:
  std::optional<NamedZone> named_;
  std::string source_;  // the text that names it
  bool is_from_cell_ = false;
  std::optional<TimeZone> given_;
};

}  // namespace fxfix
