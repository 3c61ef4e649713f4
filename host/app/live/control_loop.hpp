// The control thread's loop: it drives the control path, watches the desk's files, and turns the
// other threads' reports into alarms. It touches no socket and reads no clock, so tests run it on
// simulated time.
#pragma once

#include <optional>

#include "host/app/live/health.hpp"
#include "host/app/live/next_window.hpp"
#include "host/app/live/watched_file.hpp"
#include "host/control/control_path.hpp"
#include "host/output/events/event_stream.hpp"
#include "host/output/http/appliance_status.hpp"

namespace fxfix {

struct Queues;
struct WantedWindows;
class StoreWriter;

class ControlLoop {
 public:
  // Throws Error if the spot or the positions cannot be read. Later that is only an alarm.
  ControlLoop(const Settings& settings, Calendar& calendar, Queues& queues, EventStream& events);

  struct StartDetails {
    std::string card;  // its name; empty if none is used
    std::optional<std::string> page;
    std::uint64_t resumed = 0;  // packets from the journal
  };

  // Makes it a sink. A window replayed from a journal keeps the spot rate of its stored final
  // fixing, and a fixing that the store has as retracted stays so. Call before the first Step.
  void AddStore(StoreWriter& store);

  void Start(Now now, const StartDetails& details);
  void Step(Now now);
  // True if capture has sent findings or forecasts since the last Step. It makes no system call.
  [[nodiscard]] bool HasNews() const noexcept;
  // Ticks that would soon hold up the findings, or recovered windows.
  [[nodiscard]] bool HasBacklog() const noexcept;
  // Rereads the files, and resends every result and alarm, for a reader that joined late.
  void Refresh(Now now);
  void Stop(Now now, const CaptureReport& last);

  [[nodiscard]] ApplianceStatus ReadStatus();

  ControlPath path;  // its first sink is the stream of events
  Alarms alarms;

 private:
  void SetClock(Now now) noexcept;
  void TakeFindings();
  void TakeReplacedSpot();
  void Rehearse();
  void TakeRecovered();
  void TakeReports(Now now);
  void TakePortReports();
  void TakeFetches();
  void ReadFiles(bool changed_or_not);
  void Reread(const WatchedFile& file, void (ControlLoop::*read)());
  void ReadSpot();
  void ReadPortfolio();
  void SendWithPositions(OutputEvent event);
  void SendNeeds();
  void TakeTicks();
  void Publish();
  void NoteWanted(const std::vector<Fixing>& fixings);
  void SendWanted();
  void SendAlarms();

  const Settings& settings_;
  Calendar& calendar_;
  Queues& queues_;
  EventStream& events_;
  Health health_;
  NextWindow next_window_;
  std::string card_;
  std::uint64_t findings_taken_ = 0;
  std::vector<Finding> findings_;
  std::vector<Evidence> forecasts_;

  std::optional<WatchedFile> spot_file_;
  std::optional<WatchedFile> positions_file_;

  std::vector<std::pair<Date, Symbol>> unsent_needs_;
  std::set<FixingKey> wanted_;  // of the late recovery
  std::shared_ptr<const WantedWindows> unsent_wanted_;

  Timestamp last_report_;  // these three on the steady clock
  Timestamp next_file_poll_;
  Timestamp next_status_;
};

}  // namespace fxfix
