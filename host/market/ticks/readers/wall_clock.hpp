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
  // Nothing unless the whole text is the name of one zone.
  [[nodiscard]] static std::optional<NamedZone> TryFind(std::string_view text);
  // The short names, which may follow a column's own name.
  [[nodiscard]] static std::vector<std::string_view> Names();

  // A name such as CST has both, because people write it in summer too.
  std::optional<TimeZone> zone;
  std::optional<Duration> ahead_of_utc;
};

class WallClock {
 public:
  // For the times in that column.
  WallClock(const CsvTable& table, const Column& column, std::optional<TimeZone> given);
  explicit WallClock(std::optional<TimeZone> given) : given_(std::move(given)) {}

  // Throws Error if nothing names the zone, or if two names give different times.
  [[nodiscard]] Timestamp At(const CsvTable::Row& row, const Column& column, Date date,
                             const WrittenTime& written);
  // Blank unless a column names the zone.
  [[nodiscard]] std::string_view ZoneCell(const CsvTable::Row& row) const noexcept {
    return zone_column_ ? row.Other(*zone_column_) : "";
  }
  // For the times from now on. False if the text names no zone.
  [[nodiscard]] bool TryTakeZone(std::string_view text);
  // The zone of the times so far, and how it is known.
  [[nodiscard]] std::string Describe() const;

 private:
  void TakeZoneFrom(const CsvTable::Row& row, std::size_t other);

  std::optional<NamedZone> named_;
  std::string source_;                      // the text that names it
  std::optional<std::size_t> zone_column_;  // none if the heading names the zone
  std::optional<TimeZone> given_;
  std::string offset_heading_;  // of a column that may or may not give the zone
  bool has_needed_zone_ = false;
};

}  // namespace fxfix
