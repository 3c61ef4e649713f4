#include "host/app/live/control_loop.hpp"

#include <algorithm>
#include <numeric>

#include "host/app/inspect/inspect_hint.hpp"
#include "host/app/live/queues.hpp"
#include "host/base/values/error.hpp"
#include "host/exercise/positions/position_files.hpp"
#include "host/fixing/pricing/spot_file.hpp"
#include "host/record/store/store_writer.hpp"

namespace fxfix {
namespace {

constexpr Duration kFilePollPeriod = std::chrono::milliseconds{250};
constexpr Duration kStalledAfter = std::chrono::seconds{5};

}  // namespace

ControlLoop::ControlLoop(const Settings& settings, Calendar& calendar, Queues& queues,
                         EventStream& events)
    : path(calendar, {.source = "the live feed at " + settings.name,
                      .is_live = true,
                      .is_users_window = settings.fixing.selection.window.has_value(),
                      .collect_ticks = [this] { TakeTicks(); },
                      .has_closed = &queues.has_closed}),
      settings_(settings),
      calendar_(calendar),
      queues_(queues),
      events_(events),
      health_(settings, calendar.Rules().chicago, alarms),
      next_window_(calendar, settings.fixing.selection) {
  path.AddSink(events);
  if (settings.fixing.spot) {
    spot_file_.emplace(*settings.fixing.spot);
    ReadSpot();
  }
  if (settings.fixing.positions) {
    positions_file_.emplace(*settings.fixing.positions);
    ReadPortfolio();
  }
  SendNeeds();
}

void ControlLoop::AddStore(StoreWriter& store) {
  path.AddSink(store);
  for (const FixingRecord& record : store.TakeStoredFinals()) {
    for (const auto& [evidence, ticks, spot] : record.Sources()) {
      if (spot) path.pricer.KeepSpotRate(evidence.plan.Key(), *spot);
    }
  }
  for (const auto& [key, found] : store.StoredRetractions()) path.Restore(key, found);
}

void ControlLoop::Start(Now now, const StartDetails& details) {
  card_ = details.card;
  SetClock(now);
  TakePortReports();
  last_report_ = now.steady;
  next_status_ = now.steady + settings_.publish.status_period;
  std::vector<std::string> channels;
  for (const Channel& channel : settings_.channels)
    channels.push_back(std::to_string(static_cast<int>(channel.id)));
  SendWithPositions({Topic::kStart,
                     "",
                     {{"source", NameOf(settings_.capture.source)},
                      {"channels", channels},
                      {"engine", NameOf(settings_.engine.kind)},
                      {"card", card_.empty() ? Cell() : Cell(card_)},
                      {"tcp_replay", settings_.tcp_replay.has_value()},
                      {"positions", path.Positions().positions.size()},
                      {"page", details.page},
                      {"resumed", details.resumed},
                      {"offload", NameOf(settings_.engine.card.offload)}}});
}

void ControlLoop::Step(Now now) {
  SetClock(now);
  TakeFetches();
  TakeFindings();
  TakeRecovered();
  Publish();
  if (path.IsDue()) return;  // it gave way to a window that has just closed
  Rehearse();
  TakeTicks();
  TakeReports(now);
  TakePortReports();
  if (now.steady >= next_file_poll_) {
    next_file_poll_ = now.steady + kFilePollPeriod;
    ReadFiles(false);
    Publish();
  }
  SendNeeds();
  SendWanted();
  SendAlarms();
  if (now.steady >= next_status_) {
    next_status_ = now.steady + settings_.publish.status_period;
    events_.Send({Topic::kStatus, "", health_.Status()});
  }
}

void ControlLoop::Refresh(Now now) {
  alarms.Repeat();
  ReadFiles(true);
  path.ForgetPublished();
  next_status_ = now.steady;
  Step(now);
}

void ControlLoop::Stop(Now now, const CaptureReport& last) {
  Step(now);
  health_.Read(last);
  SendAlarms();
  events_.Send({Topic::kStop, "", health_.Status()});
}

ApplianceStatus ControlLoop::ReadStatus() {
  return {events_.clock,
          {{"appliance", settings_.name},
           {"engine", NameOf(settings_.engine.kind)},
           {"card", card_.empty() ? Cell() : Cell(card_)}},
          health_.Status(),
          alarms.Records(),
          health_.WhyUnhealthy(),
          next_window_.After(events_.clock)};
}

void ControlLoop::TakeTicks() {
  queues_.ticks.consume_all([&](const LoggedTick& tick) { path.pricer.ticks.Add(tick); });
}

void ControlLoop::SetClock(Now now) noexcept {
  events_.clock = health_.Clock().TimeAt(now, settings_.clock);
}

bool ControlLoop::HasNews() const noexcept {
  return queues_.findings_sent.load(std::memory_order_relaxed) != findings_taken_ ||
         queues_.forecasts.read_available() != 0;
}

bool ControlLoop::HasBacklog() const noexcept {
  return queues_.ticks.read_available() >= Queues::kTicks / 2 ||
         (queues_.late && queues_.late->recovered.read_available() != 0);
}

void ControlLoop::TakeFindings() {
  const std::uint64_t sent = queues_.findings_sent.load(std::memory_order_acquire);
  if (sent == findings_taken_) return;
  queues_.has_closed.store(false, std::memory_order_relaxed);
  // Copied first, in one sweep, because they come from another core's cache.
  findings_.clear();
  for (; findings_taken_ != sent; ++findings_taken_)
    queues_.findings.consume_one([&](const Finding& finding) { findings_.push_back(finding); });
  TakeReplacedSpot();
  for (const Finding& finding : findings_) path.Collect(finding);
}

// A window may have just ended, and must use the current rate.
void ControlLoop::TakeReplacedSpot() {
  if (spot_file_ && spot_file_->WasReplaced()) Reread(*spot_file_, &ControlLoop::ReadSpot);
}

void ControlLoop::Rehearse() {
  forecasts_.clear();
  queues_.forecasts.consume_all([&](const Evidence& forecast) { forecasts_.push_back(forecast); });
  if (forecasts_.empty() || HasNews()) return;
  TakeReplacedSpot();
  Publish();
  path.Rehearse(forecasts_);
}

void ControlLoop::TakeRecovered() {
  if (!queues_.late) return;
  queues_.late->recovered.consume_all([&](const std::vector<RecoveredWindow>& windows) {
    for (const RecoveredWindow& window : windows) path.Collect(window);
  });
}

void ControlLoop::TakeReports(Now now) {
  if (queues_.reports.consume_all([&](const CaptureReport& report) { health_.Read(report); }) !=
      0) {
    last_report_ = now.steady;
    queues_.exchange_clock.store(health_.Clock(), std::memory_order_relaxed);
  }
  std::optional<std::string> stalled;
  if (now.steady - last_report_ >= kStalledAfter)
    stalled = "the capture thread has stopped reporting";
  alarms.Set(Alarm::kCaptureStalled, "", stalled);
}

void ControlLoop::TakePortReports() {
  queues_.port_reports.consume_all([&](const PortReport& report) { health_.Read(report); });
}

void ControlLoop::TakeFetches() {
  const auto take = [&](const Fetched& fetched) {
    const auto channel = static_cast<int>(fetched.range.channel);
    const auto failure = fetched.failure.empty() ? std::nullopt : std::optional(fetched.failure);
    events_.Send({Topic::kRecovery,
                  std::to_string(channel),
                  {{"channel", channel},
                   {"first", fetched.range.first},
                   {"last", fetched.range.last},
                   {"received", fetched.packets},
                   {"failure", failure}}});
    alarms.Set(Alarm::kReplayFailed, std::to_string(channel), failure);
  };
  for (auto& [channel, recovery] : queues_.recovery) recovery.fetches.consume_all(take);
  if (queues_.late) queues_.late->fetches.consume_all(take);
}

void ControlLoop::ReadFiles(bool changed_or_not) {
  if (spot_file_ && (spot_file_->HasChanged() || changed_or_not))
    Reread(*spot_file_, &ControlLoop::ReadSpot);
  if (!positions_file_) return;
  // A definition on the feed may move an expiry, or make a refused row valid.
  const bool calendar_has_changed = path.TakeCalendarChange();
  const bool should_retry =
      calendar_has_changed && alarms.IsActive(Alarm::kBadFile, positions_file_->Path());
  if (positions_file_->HasChanged() || changed_or_not || should_retry) {
    Reread(*positions_file_, &ControlLoop::ReadPortfolio);
  }
  if (calendar_has_changed) unsent_needs_ = FixingsNeeded(path.Positions(), calendar_);
}

void ControlLoop::Reread(const WatchedFile& file, void (ControlLoop::*read)()) {
  try {
    (this->*read)();
  } catch (const Error& error) {
    std::string message = fmt::format("{}; the last good file stays in force", error.what());
    if (const auto pointer = TryPointToInspect(error.what())) message += "; " + *pointer;
    alarms.Set(Alarm::kBadFile, file.Path(), message);
    return;
  }
  alarms.Set(Alarm::kBadFile, file.Path(), std::nullopt);
  SendWithPositions(
      {Topic::kReload, file.Path(), {{"file", file.Path()}, {"book", path.BookNumber()}}});
}

// So that a misread file meets the eye.
void ControlLoop::SendWithPositions(OutputEvent event) {
  const PositionsRead& read = path.Positions().read;
  event.record.insert(event.record.end(),
                      {{"contracts_long", read.long_contracts},
                       {"contracts_short", read.short_contracts},
                       {"rows_skipped", std::reduce(read.skipped.begin(), read.skipped.end())}});
  events_.Send(event);
}

void ControlLoop::ReadSpot() {
  spot_file_->RequireRegular();
  path.SetSpotRates(std::make_shared<SpotRates>(ReadSpotRates(
                        spot_file_->Path(), settings_.fixing.spelling, calendar_.Rules())),
                    calendar_.Rules().chicago.DateOf(events_.clock));
}

void ControlLoop::ReadPortfolio() {
  positions_file_->RequireRegular();
  path.SetPortfolio(
      ReadCheckedPortfolio(positions_file_->Path(), settings_.fixing.spelling, calendar_));
  unsent_needs_ = FixingsNeeded(path.Positions(), calendar_);
}

void ControlLoop::SendNeeds() {
  unsent_needs_.erase(unsent_needs_.begin(),
                      queues_.needs.push(unsent_needs_.begin(), unsent_needs_.end()));
}

void ControlLoop::Publish() {
  if (!path.IsDue()) return;
  const Results& results = path.Publish(path.Price());
  alarms.Set(Alarm::kUndecidable, "", results.decided->failure);
  if (queues_.late) NoteWanted(results.fixings);
}

void ControlLoop::NoteWanted(const std::vector<Fixing>& fixings) {
  using enum Reason::Code;
  WantedWindows wanted;
  for (const Fixing& fixing : fixings) {
    const auto is_unproven = [](const Reason& reason) { return reason.code == kEndUnproven; };
    if (fixing.IsUnderWay() || std::ranges::any_of(fixing.reasons, is_unproven)) continue;
    for (const Reason& reason : fixing.reasons) {
      if (reason.code != kPacketsLost && reason.code != kBookUnknown) continue;
      wanted.keys.insert({fixing.window, reason.leg.value_or(fixing.symbol), fixing.procedure});
      if (fixing.procedure.IsFxFixing()) wanted.needed.emplace(fixing.date, fixing.symbol);
    }
  }
  if (wanted.keys == wanted_) return;
  wanted_ = wanted.keys;
  wanted.listed.assign(calendar_.Listed().begin(), calendar_.Listed().end());
  unsent_wanted_ = std::make_shared<WantedWindows>(std::move(wanted));
}

void ControlLoop::SendWanted() {
  if (!unsent_wanted_ || !queues_.late->wanted.push(unsent_wanted_)) return;
  unsent_wanted_.reset();
  queues_.late->packets.wakeup.Signal();
}

void ControlLoop::SendAlarms() {
  for (const OutputEvent& event : alarms.TakeEvents()) events_.Send(event);
}

}  // namespace fxfix
