#include "host/app/live/control_loop.hpp"

#include "host/app/live/queues.hpp"
#include "host/base/values/error.hpp"
#include "host/exercise/positions/position_files.hpp"
#include "host/fixing/pricing/spot_file.hpp"

namespace fxfix {
namespace {

constexpr Duration kLookPeriod = std::chrono::milliseconds{250};
constexpr Duration kStalledAfter = std::chrono::seconds{5};

}  // namespace

ControlLoop::ControlLoop(const Settings& settings, Calendar& calendar, Queues& queues,
                         Audience& audience)
    : settings_(settings),
      calendar_(calendar),
      queues_(queues),
      audience_(audience),
      health_(settings, calendar.Rules().chicago, alarms_),
      pricer_(calendar.Rules(), spot_),
      next_window_(calendar, settings.fixing.selection),
      positions_(calendar, settings.fixing.selection.window.has_value()) {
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

void ControlLoop::Remember(const FixingRecord& fixing_record) {
  for (const auto& [evidence, ticks, spot] : fixing_record.Sources()) {
    if (spot) pricer_.KeepSpotRate(evidence.plan.window, evidence.plan.symbol, *spot);
  }
}

void ControlLoop::Start(Now now, const Circumstances& circumstances) {
  card_ = circumstances.card;
  SetClock(now);
  last_report_ = now.steady;
  next_status_ = now.steady + settings_.publish.status_period;
  std::vector<std::string> channels;
  for (const Channel& channel : settings_.channels)
    channels.push_back(std::to_string(static_cast<int>(channel.id)));
  Tell({Topic::kStart,
        "",
        {{"source", NameOf(settings_.capture.source)},
         {"channels", channels},
         {"engine", NameOf(settings_.engine.kind)},
         {"card", card_.empty() ? Cell() : Cell(card_)},
         {"tcp_replay", settings_.tcp_replay.has_value()},
         {"positions", positions_.Positions().positions.size()},
         {"page", circumstances.page},
         {"resumed", circumstances.resumed}}});
}

void ControlLoop::Step(Now now) {
  SetClock(now);
  TakeFetches();
  TakeFindings();
  Announce();
  TakeMarks();
  TakeReports(now);
  if (now.steady >= next_look_) {
    next_look_ = now.steady + kLookPeriod;
    ReadFiles(false);
    Announce();
  }
  SendNeeds();
  for (const OutputEvent& news : alarms_.TakeEvents()) Tell(news);
  if (now.steady >= next_status_) {
    next_status_ = now.steady + settings_.publish.status_period;
    Tell({Topic::kStatus, "", health_.Status()});
  }
}

void ControlLoop::Refresh(Now now) {
  alarms_.Repeat();
  ReadFiles(true);
  announcer_.ForgetFixings();
  announcer_.ForgetPositions();
  has_changed_ = true;
  next_status_ = now.steady;
  Step(now);
}

void ControlLoop::Stop(Now now, const Report& last) {
  Step(now);
  health_.Read(last);
  for (const OutputEvent& news : alarms_.TakeEvents()) Tell(news);
  Tell({Topic::kStop, "", health_.Status()});
}

ApplianceStatus ControlLoop::ReadStatus() {
  return {clock_,
          {{"appliance", settings_.name},
           {"engine", NameOf(settings_.engine.kind)},
           {"card", card_.empty() ? Cell() : Cell(card_)}},
          health_.Status(),
          alarms_.Records(),
          health_.WhyUnhealthy(),
          next_window_.After(clock_)};
}

void ControlLoop::TakeMarks() {
  queues_.marks.consume_all([&](const LoggedTick& mark) { AllTrails().Add(mark); });
}

void ControlLoop::SetClock(Now now) noexcept {
  clock_ = health_.Clock().TimeAt(now, settings_.clock);
}

void ControlLoop::TakeFindings() {
  if (queues_.findings.read_available() == 0) return;
  // A window may have just ended, and must have the rate that stands now.
  if (spot_file_ && spot_file_->WasReplaced()) Reread(*spot_file_, &ControlLoop::ReadSpot);
  queues_.findings.consume_all([&](const Finding& finding) {
    if (const auto* const evidence = std::get_if<Evidence>(&finding)) {
      if (day_ < evidence->plan.date) {
        day_ = evidence->plan.date;
        pricer_.ForgetBefore(*day_);
        announcer_.ForgetFixings();
        announcer_.ForgetPositions();
      }
      pricer_.Update(*evidence);
      has_changed_ = true;
    } else if (const auto* const settlement = std::get_if<Settlement>(&finding)) {
      if (!pricer_.Update(*settlement)) return;
      has_changed_ = true;
      ++edition_;
    } else if (calendar_.Learn(std::get<ListedExpiry>(finding))) {
      calendar_has_changed_ = true;
      positions_.Reconsider();
    }
  });
}

void ControlLoop::TakeReports(Now now) {
  if (queues_.reports.consume_all([&](const Report& report) { health_.Read(report); }) != 0) {
    last_report_ = now.steady;
    queues_.exchange_clock.store(health_.Clock(), std::memory_order_relaxed);
  }
  std::optional<std::string> stalled;
  if (now.steady - last_report_ >= kStalledAfter)
    stalled = "the capture thread has stopped reporting";
  alarms_.Set(Alarm::kCaptureStalled, "", stalled);
}

void ControlLoop::TakeFetches() {
  const auto take = [&](const Fetched& fetched) {
    const auto channel = static_cast<int>(fetched.range.channel);
    const auto failure = fetched.failure.empty() ? std::nullopt : std::optional(fetched.failure);
    Tell({Topic::kRecovery,
          std::to_string(channel),
          {{"channel", channel},
           {"first", fetched.range.first},
           {"last", fetched.range.last},
           {"received", fetched.packets},
           {"failure", failure}}});
    alarms_.Set(Alarm::kReplayFailed, std::to_string(channel), failure);
  };
  for (auto& [channel, recovery] : queues_.recovery) recovery.fetches.consume_all(take);
}

void ControlLoop::ReadFiles(bool changed_or_not) {
  if (spot_file_ && (spot_file_->HasChanged() || changed_or_not))
    Reread(*spot_file_, &ControlLoop::ReadSpot);
  if (!positions_file_) return;
  // A definition on the feed may move an expiry, or give meaning to a row that was refused.
  const bool calendar_has_changed = std::exchange(calendar_has_changed_, false);
  const bool is_worth_a_try =
      calendar_has_changed && alarms_.Stands(Alarm::kBadFile, positions_file_->Path());
  if (positions_file_->HasChanged() || changed_or_not || is_worth_a_try) {
    Reread(*positions_file_, &ControlLoop::ReadPortfolio);
  }
  if (calendar_has_changed) {
    unsent_needs_ = FixingsNeeded(positions_.Positions(), calendar_);
    ++edition_;
    has_changed_ = true;
  }
}

void ControlLoop::Reread(const WatchedFile& file, void (ControlLoop::*read)()) {
  try {
    (this->*read)();
  } catch (const Error& error) {
    alarms_.Set(Alarm::kBadFile, file.Path(),
                fmt::format("{}; the last good file stays in force", error.what()));
    return;
  }
  alarms_.Set(Alarm::kBadFile, file.Path(), std::nullopt);
  Tell({Topic::kReload, file.Path(), {{"file", file.Path()}, {"book", book_}}});
  has_changed_ = true;
}

void ControlLoop::ReadSpot() {
  spot_file_->RequireRegular();
  SpotRates rates = ReadSpotRates(spot_file_->Path(), settings_.fixing.spelling, calendar_.Rules());
  pricer_.KeepSpotRates();
  spot_ = std::move(rates);
}

void ControlLoop::ReadPortfolio() {
  positions_file_->RequireRegular();
  auto [portfolio, needed] =
      ReadCheckedPortfolio(positions_file_->Path(), settings_.fixing.spelling, calendar_);
  positions_.Replace(std::move(portfolio));
  unsent_needs_ = std::move(needed);
  announcer_.ForgetPositions();
  ++book_;
  ++edition_;
}

void ControlLoop::SendNeeds() {
  unsent_needs_.erase(unsent_needs_.begin(),
                      queues_.needs.push(unsent_needs_.begin(), unsent_needs_.end()));
}

void ControlLoop::Announce() {
  if (!std::exchange(has_changed_, false) || !day_) return;
  const auto tell = [&](const OutputEvent& news) { Tell(news); };
  const std::vector<Fixing> fixings = pricer_.Fixings();
  announcer_.Announce(fixings, tell);
  const auto decided = positions_.Decide(*day_, fixings, pricer_.Settlements());
  alarms_.Set(Alarm::kUndecidable, "", decided->failure);
  announcer_.Announce(decided->report, book_, tell);
  if (!onlooker_) return;
  TakeMarks();
  const bool is_whole_book =
      positions_file_ && !settings_.fixing.selection.window && !decided->failure;
  onlooker_(std::make_shared<DayResults>(DayResults{*day_, pricer_.RecordsOf(fixings),
                                                    DecisionsOf(decided->report), is_whole_book,
                                                    edition_, decided}));
}

}  // namespace fxfix
