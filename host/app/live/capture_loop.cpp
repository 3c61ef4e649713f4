#include "host/app/live/capture_loop.hpp"

#include "host/app/live/queues.hpp"

namespace fxfix {
namespace {

PacketPathOptions Configured(const Settings& settings) {
  PacketPathOptions options{.ledger_capacity = settings.fixing.kept_trades};
  options.keeps_ticks = settings.store || settings.http || settings.engine.NeedsTicks();
  options.selection = settings.fixing.selection;
  options.feed.gap_hold = settings.capture.gap_hold;
  options.feed.replay_hold = settings.tcp_replay ? settings.tcp_replay->patience : Duration{};
  options.feed.listed = FeedsOf(settings.channels);
  options.feed.only_listed = true;
  options.feed.held_packets = settings.capture.held_packets;
  return options;
}

}  // namespace

CaptureLoop::CaptureLoop(const Settings& settings, const Calendar& known,
                         std::span<const Instrument> instruments, Engines& engines,
                         const Ports& ports, Queues& queues)
    : settings_(settings),
      engines_(engines),
      ports_(ports),
      queues_(queues),
      calendar_(known.Rules()),
      path_(calendar_, engines.Active(), Configured(settings)),
      relay_(path_.feed, queues),
      forecaster_(settings.engine, path_.tracker, queues) {
  for (const ListedExpiry& listed : known.Listed()) calendar_.Learn(listed);
  for (const Instrument& instrument : instruments) path_.feed.Define(instrument);
}

void CaptureLoop::TakeNeeds() noexcept {
  queues_.needs.consume_all([&](const auto& need) { path_.tracker.Need(need.first, need.second); });
}

PacketPath& CaptureLoop::Path() noexcept {
  TakeNeeds();
  return path_;
}

void CaptureLoop::KeepArrivals(Timestamp steady, const JournalRing& journal) {
  if (!catch_up_) catch_up_.emplace(settings_, ports_, path_, relay_, queues_, journal);
  while (catch_up_->Poll(steady)) {
  }
}

bool CaptureLoop::Step(Now now) noexcept {
  TakeNeeds();
  // Before the packets, so that a window's end is reported as soon as the clock passes it.
  Preview(now);

  const bool is_busy = catch_up_ ? catch_up_->Step(now.steady) : TakePackets(now.steady);
  if (catch_up_ && catch_up_->IsOver()) catch_up_.reset();
  if (now.steady >= next_flush_) {
    next_flush_ = now.steady + settings_.batch_age;
    path_.tracker.FlushEvents();
  }
  SendQueued(now);
  Forecast(now);
  return is_busy;
}

void CaptureLoop::Forecast(Now now) noexcept {
  if (!forecaster_.Step(now.steady) || !clock_.IsKnown()) return;
  // Control rehearses only the day that it has published, and the clock may lag the feed.
  next_edge_ = path_.tracker.Preview(clock_.TimeAt(now, settings_.clock), false);
  SendQueued(now);
}

bool CaptureLoop::TakePackets(Timestamp steady) noexcept {
  bool is_busy = relay_.TakeResponses(steady, RecoveryQueues::kReplayed, Arbiter::Rest::kGiveUp);
  for (const auto& port : ports_) {
    const auto burst = port->Receive(steady);
    path_.Accept(burst, steady);
    is_busy = is_busy || !burst.empty();
  }
  if (!is_busy) path_.feed.Idle(steady);
  return is_busy;
}

void CaptureLoop::Preview(Now now) noexcept {
  clock_ = queues_.exchange_clock.load(std::memory_order_relaxed);  // it guards nothing else
  if (!clock_.IsKnown()) return;
  const Timestamp clock = clock_.TimeAt(now, settings_.clock);
  const bool is_time = now.steady >= next_preview_;
  if (!is_time && clock < next_edge_) return;
  if (is_time) next_preview_ = now.steady + settings_.publish.indicative_period;
  next_edge_ = path_.tracker.Preview(clock, is_time);
  SendQueued(now);
}

Duration CaptureLoop::UntilNextEdge(Now now) const noexcept {
  return next_edge_ - clock_.TimeAt(now, settings_.clock);
}

Duration CaptureLoop::LongestSleep(Now now) const noexcept {
  return std::min(UntilNextEdge(now), forecaster_.LongestSleep(now.steady));
}

bool CaptureLoop::SendFindings() noexcept {
  std::uint64_t count = 0;
  bool has_closed = false;
  path_.tracker.outbox.HandOver([&](Finding& finding) {
    auto* const evidence = std::get_if<Evidence>(&finding);
    if (evidence != nullptr) evidence->flaws.engines_differ = engines_.HaveDiffered();
    if (!queues_.findings.push(finding)) return false;
    ++count;
    has_closed = has_closed || (evidence != nullptr && evidence->stage == Stage::kClosed);
    return true;
  });
  // The flag comes first, so that control cannot take the findings and then find it set.
  if (has_closed) queues_.has_closed.store(true, std::memory_order_relaxed);
  queues_.findings_sent.fetch_add(count, std::memory_order_release);
  return count != 0;
}

void CaptureLoop::SendQueued(Now now) noexcept {
  relay_.SendRequests();

  bool has_sent = false;
  if (!path_.tracker.tick_log.IsEmpty()) {
    path_.tracker.tick_log.HandOver([&](std::span<const LoggedTick> ticks) {
      return queues_.ticks.push(ticks.data(), ticks.size());
    });
    // Otherwise the ticks wait for the next report, which saves a system call.
    has_sent = queues_.ticks.write_available() < Queues::kTicks / 2;
  }
  if (!path_.tracker.outbox.IsEmpty() && path_.tracker.tick_log.IsEmpty())
    has_sent = SendFindings() || has_sent;
  // The counters only grow, so a report that finds no room loses nothing.
  if (now.steady >= next_report_) {
    next_report_ = now.steady + CaptureReport::kPeriod;
    has_sent = queues_.reports.push(MakeReport(now)) || has_sent;
  }
  if (has_sent) queues_.control_wakeup.Signal();
}

CaptureReport CaptureLoop::MakeReport(Now now) noexcept {
  const Feed& feed = path_.feed;
  CaptureReport report{now,
                       feed.Counters(),
                       engines_.HaveDiffered(),
                       path_.tracker.outbox.HasOverflowed(),
                       path_.tracker.tick_log.HasOverflowed(),
                       engines_.Chosen().Failure()};
  std::size_t group = 0;
  for (std::size_t i = 0; i < settings_.channels.size(); ++i) {
    const Channel& channel = settings_.channels[i];
    report.instruments[i] = feed.Instruments().CountOn(channel.id);
    for (const FeedAddress& address : channel.feeds)
      report.groups[group++] = feed.ActivityOf(address.group);
  }
  return report;
}

}  // namespace fxfix
