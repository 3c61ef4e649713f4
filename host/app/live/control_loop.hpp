// The work of the control thread: evidence into fixings and decisions, reports into alarms, and
// both into news. It touches no socket and reads no clock, so tests run it on simulated time.
#pragma once

#include <optional>

#include "host/app/live/health.hpp"
#include "host/app/live/next_window.hpp"
#include "host/app/live/watched_file.hpp"
#include "host/exercise/day_book.hpp"
#include "host/fixing/pricing/pricer.hpp"
#include "host/output/events/event_stream.hpp"
#include "host/output/formats/day.hpp"
#include "host/output/http/appliance_status.hpp"

namespace fxfix {

struct Queues;

class ControlLoop {
 public:
  // Throws Error if the spot or the positions cannot be read. Later that is only an alarm.
  ControlLoop(const Settings& settings, Calendar& calendar, Queues& queues, Audience& audience);

  struct Circumstances {
    std::string card;  // in words; empty if none is used
    std::optional<std::string> page;
    std::uint64_t resumed = 0;  // packets from the journal
  };

  // It is shown the day's results whenever they change, after they have been told.
  using Onlooker = std::function<void(const std::shared_ptr<const DayResults>&)>;
  void ShowTo(Onlooker onlooker) { onlooker_ = std::move(onlooker); }
  // A window that a journal gives again keeps the spot rate with which it was final before.
  void Remember(const FixingRecord& fixing_record);

  void Start(Now now, const Circumstances& circumstances);
  void Step(Now now);
  // Reads the files again, and tells all that stands, for a reader who has come late.
  void Refresh(Now now);
  void Stop(Now now, const Report& last);

  void Tell(const OutputEvent& news) { audience_.Tell(news, clock_); }

  [[nodiscard]] Alarms& StandingAlarms() noexcept { return alarms_; }
  [[nodiscard]] TickHistory& AllTrails() noexcept { return pricer_.AllTrails(); }
  [[nodiscard]] ApplianceStatus ReadStatus();

 private:
  void SetClock(Now now) noexcept;
  void TakeFindings();
  void TakeReports(Now now);
  void TakeFetches();
  void ReadFiles(bool changed_or_not);
  void Reread(const WatchedFile& file, void (ControlLoop::*read)());
  void ReadSpot();
  void ReadPortfolio();
  void SendNeeds();
  void TakeMarks();
  void Announce();

  const Settings& settings_;
  Calendar& calendar_;
  Queues& queues_;
  Audience& audience_;
  Alarms alarms_;
  Health health_;
  SpotRates spot_;
  Pricer pricer_;
  Announcer announcer_;
  Onlooker onlooker_;
  NextWindow next_window_;
  std::string card_;

  std::optional<WatchedFile> spot_file_;
  std::optional<WatchedFile> positions_file_;
  DayBook positions_;
  std::int64_t book_ = 0;
  std::int64_t edition_ = 0;
  std::vector<std::pair<Date, Symbol>> unsent_needs_;

  std::optional<Date> day_;  // of the latest window
  bool has_changed_ = false;
  bool calendar_has_changed_ = false;
  Timestamp clock_;
  Timestamp last_report_;  // these three on the steady clock
  Timestamp next_look_;
  Timestamp next_status_;
};

}  // namespace fxfix
