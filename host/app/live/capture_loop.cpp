#include "host/app/live/capture_loop.hpp"

#include "host/app/live/queues.hpp"

namespace fxfix {
namespace {

PacketPathOptions Configured(const Settings& settings) {
  PacketPathOptions options{.ledger_capacity = settings.fixing.kept_trades};
  options.keeps_ticks = settings.store || settings.http;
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
      path_(calendar_, engines.Active(), Configured(settings)) {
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

bool CaptureLoop::Step(Now now) noexcept {
  TakeNeeds();
  // Before the packets, so that a window's end is reported as soon as the clock passes it.
  Preview(now);

  bool is_busy = TakeReplayed(now.steady);
  for (const auto& port : ports_) {
    const auto burst = port->Receive(now.steady);
    path_.Accept(burst, now.steady);
    is_busy = is_busy || !burst.empty();
  }
  if (!is_busy) path_.feed.Idle(now.steady);
  if (now.steady >= next_flush_) {
    next_flush_ = now.steady + settings_.batch_age;
    path_.tracker.FlushEvents();
  }
  SendQueued(now);
  return is_busy;
}

bool CaptureLoop::TakeReplayed(Timestamp steady) noexcept {
  std::size_t count = 0;
  for (auto& link : queues_.recovery) {
    const ChannelId channel = link.first;
    count += link.second.replayed.consume_all([&](const Replayed& packet) {
      if (packet.size == 0) {
        path_.feed.EndReplay(channel, steady);
      } else {
        path_.feed.AcceptReplayed(channel, {packet.bytes.data(), packet.size}, steady);
      }
    });
  }
  return count != 0;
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

void CaptureLoop::SendQueued(Now now) noexcept {
  // A channel has one request out at a time, so there is always room.
  while (const auto range = path_.feed.TryTakeRequest()) {
    RecoveryQueues& recovery = queues_.recovery.find(range->channel)->second;
    const bool had_room = recovery.requests.push(*range);
    FXFIX_ASSERT(had_room);
    recovery.wakeup.Signal();
  }

  bool has_sent = false;
  if (!path_.tracker.tick_log.IsEmpty()) {
    path_.tracker.tick_log.HandOver([&](std::span<const LoggedTick> ticks) {
      return queues_.ticks.push(ticks.data(), ticks.size());
    });
    // Otherwise the ticks wait for the next report, which saves a system call.
    has_sent = queues_.ticks.write_available() < Queues::kTicks / 2;
  }
  if (!path_.tracker.outbox.IsEmpty() && path_.tracker.tick_log.IsEmpty()) {
    path_.tracker.outbox.HandOver([&](Finding finding) {
      if (auto* const evidence = std::get_if<Evidence>(&finding)) {
        evidence->flaws.engines_differ = engines_.HaveDiffered();
      }
      const bool had_room = queues_.findings.push(finding);
      has_sent = has_sent || had_room;
      return had_room;
    });
  }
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
  for (std::size_t i = 0; i < ports_.size(); ++i) report.ports[i] = ports_[i]->Statistics();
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
