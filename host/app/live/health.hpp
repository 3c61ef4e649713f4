// Reads the capture thread's reports for what is wrong, and for how the clocks stand.
#pragma once

#include <map>
#include <vector>

#include "host/app/live/alarms.hpp"
#include "host/app/live/capture_report.hpp"

namespace fxfix {

class Health {
 public:
  Health(const Settings& settings, const TimeZone& chicago, Alarms& alarms);

  void Read(const CaptureReport& report);

  [[nodiscard]] ExchangeClock Clock() const noexcept { return clock_; }
  // The counters, as they were last read.
  [[nodiscard]] Record Status() const;
  // Why no final fixing can be expected, if that is so.
  [[nodiscard]] std::optional<std::string> WhyUnhealthy() const;

 private:
  // Times are the steady clock's, at the report that first showed it.
  struct Group {
    FeedAddress address;
    std::optional<Timestamp> heard;
    std::optional<Timestamp> missed_since;  // the other line has been heard, and this one has not
  };

  void CompareClocks(const CaptureReport& report);
  void ListenToGroups(const CaptureReport& report);
  void CheckLine(const Group& group, Timestamp steady);
  void CheckFeeds(const CaptureReport& report);
  void CheckCounters(const CaptureReport& report);
  // The alarm stands until the count has stayed the same for a while.
  void WatchCount(Alarm alarm, const std::string& subject, std::uint64_t count,
                  std::string_view words, Timestamp steady);
  [[nodiscard]] bool IsWeekendBreak(Now now) const noexcept;
  [[nodiscard]] Duration SilenceOf(const Group& group, Timestamp steady) const noexcept;

  const Settings& settings_;
  const TimeZone& chicago_;
  Alarms& alarms_;
  CaptureReport last_;
  std::optional<Timestamp> expected_from_;  // the start, or the end of the last weekend
  std::vector<Group> groups_;
  std::vector<Duration> offsets_;  // the last few samples
  ExchangeClock clock_;
  std::map<std::pair<Alarm, std::string>, std::pair<std::uint64_t, Timestamp>> counts_;
};

}  // namespace fxfix
