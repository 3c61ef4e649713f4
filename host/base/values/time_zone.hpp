// Wall-clock time in a named zone, from the system's time-zone data.
#pragma once

#include <memory>
#include <string>

#include "host/base/values/time.hpp"

namespace cctz {
class time_zone;
}

namespace fxfix {

// The conversions neither allocate nor lock.
class TimeZone {
 public:
  // Takes a name such as "Europe/Moscow". Throws Error if the system has no such zone.
  explicit TimeZone(const std::string& name);
  [[nodiscard]] static TimeZone Chicago();

  // "Chicago"
  [[nodiscard]] std::string City() const;

  // A time that the clocks skip is taken as the moment they jump; one that they repeat, as its
  // first occurrence.
  [[nodiscard]] Timestamp At(Date date, TimeOfDay time) const noexcept;
  [[nodiscard]] Window At(Date date, ClockSpan span) const noexcept;
  [[nodiscard]] Date DateOf(Timestamp time) const noexcept;
  [[nodiscard]] Duration TimeOf(Timestamp time) const noexcept;

  // 08:59:00.250
  [[nodiscard]] std::string FormatTime(Timestamp time) const;
  // 2026-03-06 08:59:00.250
  [[nodiscard]] std::string Format(Timestamp time) const;

 private:
  [[nodiscard]] std::chrono::local_time<Duration> Local(Timestamp time) const noexcept;

  std::shared_ptr<const cctz::time_zone> zone_;
};

}  // namespace fxfix
