// The work of the control thread: evidence into fixings and decisions, reports into alarms, and
// both into news. It touches no socket and reads no clock, so tests run it on simulated time.
#pragma once

#include <optional>

#include "host/fixing/board.hpp"
#include "host/live/announcer.hpp"
#include "host/live/desk.hpp"
#include "host/live/health.hpp"

namespace fxfix {

struct Mail;

class Controller {
 public:
  // Throws Error if the spot or the positions cannot be read. Later that is only an alarm.
  Controller(const Settings& settings, Calendar& calendar, Mail& mail, Audience& audience);

  // `card` is in words, and empty if none is used.
  void Start(Now now, const std::string& card = "");
  void Step(Now now);
  // Reads the files again, and tells all that stands, for a reader who has come late.
  void Refresh(Now now);
  void Stop(Now now, const Report& last);

  [[nodiscard]] Alarms& StandingAlarms() noexcept { return alarms_; }

 private:
  void Tell(const News& news) { audience_.Tell(news, clock_); }
  void SetClock(Now now) noexcept;
  void TakeFindings();
  void TakeReports(Now now);
  void TakeFetches();
  void ReadFiles(bool changed_or_not);
  void Reread(const WatchedFile& file, void (Controller::*read)());
  void ReadSpot();
  void ReadPortfolio();
  void SendNeeds();
  void Announce();

  const Settings& settings_;
  Calendar& calendar_;
  Mail& mail_;
  Audience& audience_;
  Alarms alarms_;
  Health health_;
  SpotRates spot_;
  Board board_;
  Announcer announcer_;

  std::optional<WatchedFile> spot_file_;
  std::optional<WatchedFile> positions_file_;
  Portfolio portfolio_;
  std::int64_t book_ = 0;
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
