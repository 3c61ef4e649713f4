#include "host/app/live/health.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "host/output/formats/fixing_report.hpp"

namespace fxfix {
namespace {

using std::chrono::milliseconds;
using std::chrono::seconds;

constexpr Duration kLineLagging = seconds{2};
constexpr Duration kLineSilent = seconds{40};  // heartbeats come every 30 seconds
constexpr Duration kLoopSilent = seconds{300};
constexpr Duration kCountSettled = seconds{60};
// One outlying timestamp does not move the median of three.
constexpr std::size_t kClockSamples = 3;

std::optional<std::string> If(bool condition, const std::string& message) {
  return condition ? std::optional(message) : std::nullopt;
}

std::string NumberOf(ChannelId channel) { return std::to_string(static_cast<int>(channel)); }

std::string NameOfLine(const FeedAddress& address) {
  return fmt::format("{} {}", NumberOf(address.channel), NameOf(address.line));
}

std::string ShortNameOf(const PortSettings& port) {
  return port.name.substr(0, port.name.find(','));
}

}  // namespace

Health::Health(const Settings& settings, const TimeZone& chicago, Alarms& alarms)
    : settings_(settings), chicago_(chicago), alarms_(alarms) {
  for (const FeedAddress& address : FeedsOf(settings.channels)) groups_.push_back({address});
}

void Health::Read(const CaptureReport& report) {
  CompareClocks(report);
  if (!expected_from_ || IsWeekendBreak(report.now)) expected_from_ = report.now.steady;
  CheckGroups(report);
  CheckFeeds(report);
  CheckCounters(report);
  last_ = report;
}

void Health::Read(const PortReport& report) {
  const std::vector<PortSettings>& ports = settings_.capture.ports;
  for (std::size_t i = 0; i < ports.size(); ++i) {
    const std::string name = ShortNameOf(ports[i]);
    const bool has_both_lines = ShortNameOf(ports.front()) == ShortNameOf(ports.back());
    alarms_.Set(
        Alarm::kLinkDown, name,
        If(!report.ports[i].is_link_up,
           has_both_lines ? "the port has no link, so neither line can be received"
                          : fmt::format("the port has no link, so line {} cannot be received",
                                        NameOf(static_cast<Line>(i)))));
    const PortStatistics& port = report.ports[i].statistics;
    CheckCount(Alarm::kPortDrops, name, port.missed + port.errors,
               "frames dropped before fxfix saw them", report.steady);
    CheckCount(Alarm::kPoolEmpty, name, port.no_buffer, "times that DPDK had no buffer for a frame",
               report.steady);
  }
  last_ports_ = report;
}

// From the close on Friday to the open on Sunday, silence is normal.
bool Health::IsWeekendBreak(Now now) const noexcept {
  using std::chrono::hours;
  const Timestamp time = clock_.TimeAt(now, settings_.clock);
  const std::chrono::weekday day(chicago_.DateOf(time));
  const Duration time_of_day = chicago_.TimeOf(time);
  return day == std::chrono::Saturday || (day == std::chrono::Friday && time_of_day >= hours{16}) ||
         (day == std::chrono::Sunday && time_of_day < hours{17});
}

void Health::CompareClocks(const CaptureReport& report) {
  const auto error = [&](Duration offset) { return abs(ExchangeClock{offset}.LeadAt(report.now)); };
  // A slow line is not a wrong clock, so use the line that agrees best.
  std::optional<Duration> sample;
  for (std::size_t i = 0; i < groups_.size(); ++i) {
    const GroupActivity& activity = report.groups[i];
    if (groups_[i].address.feed != FeedKind::kIncremental ||
        activity.packets == last_.groups[i].packets)
      continue;
    const Duration offset = activity.last_sent - activity.last_arrived;
    sample = std::ranges::min(offset, sample.value_or(offset), {}, error);
  }
  if (!sample) return;
  if (offsets_.size() == kClockSamples) offsets_.erase(offsets_.begin());
  offsets_.push_back(*sample);
  if (offsets_.size() < kClockSamples) {
    clock_ = {std::ranges::min(offsets_, {}, error)};
    return;
  }
  clock_ = {std::clamp(offsets_[2], std::min(offsets_[0], offsets_[1]),
                       std::max(offsets_[0], offsets_[1]))};

  // It clears at half the tolerance, so that a clock near the limit does not flicker.
  const Duration limit = settings_.clock_tolerance / (alarms_.IsActive(Alarm::kClock, "") ? 2 : 1);
  const Duration lead = clock_.LeadAt(report.now);
  alarms_.Set(Alarm::kClock, "",
              If(settings_.clock == ClockSource::kSystem && abs(lead) > limit,
                 fmt::format("this host's clock is {} ms {} the exchange's",
                             Grouped(std::chrono::round<milliseconds>(abs(lead)).count()),
                             lead > Duration{} ? "behind" : "ahead of")));
}

Duration Health::SilenceOf(const Group& group, Timestamp steady) const noexcept {
  return steady - std::max(group.last_received.value_or(*expected_from_), *expected_from_);
}

void Health::CheckGroups(const CaptureReport& report) {
  const Timestamp steady = report.now.steady;
  for (std::size_t i = 0; i < groups_.size(); ++i) {
    if (report.groups[i].packets == last_.groups[i].packets) continue;
    groups_[i].last_received = steady;
    groups_[i].missed_since.reset();
  }
  for (Group& group : groups_) {
    if (group.address.feed != FeedKind::kIncremental) continue;
    for (const Group& other : groups_) {
      const bool is_same_feed = other.address.channel == group.address.channel &&
                                other.address.feed == group.address.feed;
      // The two copies of one packet may fall either side of a report.
      const bool is_ahead =
          other.last_received == steady &&
          (!group.last_received || steady - *group.last_received >= kLineLagging / 2);
      if (is_same_feed && is_ahead && !group.missed_since) group.missed_since = steady;
    }
    CheckLine(group, steady);
  }
}

void Health::CheckLine(const Group& group, Timestamp steady) {
  const bool is_lagging = group.missed_since && steady - *group.missed_since >= kLineLagging;
  alarms_.Set(
      Alarm::kLineSilent, NameOfLine(group.address),
      If(is_lagging || SilenceOf(group, steady) >= kLineSilent,
         fmt::format("nothing comes to {}{}", FormatEndpoint(group.address.group),
                     is_lagging ? ", though the other line is heard" : ", not even heartbeats")));
}

void Health::CheckFeeds(const CaptureReport& report) {
  const Timestamp steady = report.now.steady;
  for (std::size_t i = 0; i < settings_.channels.size(); ++i) {
    const ChannelId channel = settings_.channels[i].id;
    for (const FeedKind feed : {FeedKind::kSnapshot, FeedKind::kDefinition}) {
      std::optional<Duration> silence;
      for (const Group& group : groups_) {
        if (group.address.channel != channel || group.address.feed != feed) continue;
        silence = std::min(SilenceOf(group, steady), silence.value_or(Duration::max()));
      }
      alarms_.Set(Alarm::kFeedSilent, fmt::format("{} {}", NumberOf(channel), NameOf(feed)),
                  If(silence >= kLoopSilent, "nothing has come on either line for five minutes"));
    }
    alarms_.Set(Alarm::kNoDefinitions, NumberOf(channel),
                If(report.instruments[i] == 0 && steady - *expected_from_ >= kLoopSilent,
                   "no future of the channel is defined, so it will give no fixing"));
  }
}

void Health::CheckCounters(const CaptureReport& report) {
  const Timestamp steady = report.now.steady;
  const FeedCounters& feed = report.counters;
  CheckCount(Alarm::kBadPackets, "", feed.malformed + feed.differing + feed.stray + feed.overflow,
             "packets damaged, implausible or without room", steady);
  CheckCount(Alarm::kPacketsLost, "", feed.lost, "packets lost on every line and not recovered",
             steady);
  alarms_.Set(Alarm::kEnginesDiffer, "",
              If(report.engines_differ,
                 "the two engines gave different sums; no fixing is final until a restart"));
  if (report.card_failure) {
    alarms_.Set(Alarm::kCardFailed, "",
                Describe(*report.card_failure) +
                    (settings_.engine.NeedsTicks()
                         ? "; the processor now recomputes the sums from the kept ticks"
                         : "; the processor has taken over, and its results are exact"));
  }
  alarms_.Set(Alarm::kResultsLost, "",
              If(report.findings_lost, "results piled up unread, and some were dropped"));
  alarms_.Set(Alarm::kStoreFailed, "evidence",
              If(report.ticks_lost,
                 "trades and quotes piled up unread, so the evidence of a fixing may lack some"));
}

void Health::CheckCount(Alarm alarm, const std::string& subject, std::uint64_t count,
                        std::string_view words, Timestamp steady) {
  auto& [known, grew] = counts_[{alarm, subject}];
  if (count != known) {
    grew = steady;
    alarms_.Set(alarm, subject,
                fmt::format("{}: {} so far", words, Grouped(static_cast<std::int64_t>(count))));
  } else if (steady - grew >= kCountSettled) {
    alarms_.Set(alarm, subject, std::nullopt);
  }
  known = count;
}

std::optional<std::string> Health::WhyUnhealthy() const {
  for (const Alarm alarm : {Alarm::kCaptureStalled, Alarm::kEnginesDiffer, Alarm::kResultsLost}) {
    if (alarms_.IsActive(alarm, "")) return std::string(NameOf(alarm));
  }
  const auto ports = std::span(last_ports_.ports).first(settings_.capture.ports.size());
  if (std::ranges::none_of(ports, &PortStatus::is_link_up)) return "no port has a link";
  for (const Channel& channel : settings_.channels) {
    const auto is_receiving = [&](const FeedAddress& address) {
      return address.feed == FeedKind::kIncremental &&
             !alarms_.IsActive(Alarm::kLineSilent, NameOfLine(address));
    };
    if (std::ranges::none_of(channel.feeds, is_receiving))
      return fmt::format("every line of channel {} is silent", NumberOf(channel.id));
    if (alarms_.IsActive(Alarm::kNoDefinitions, NumberOf(channel.id)))
      return fmt::format("no future of channel {} is defined", NumberOf(channel.id));
  }
  return std::nullopt;
}

Record Health::Status() const {
  Record status = FeedSection(last_.counters).row(0);
  std::vector<Record> ports;
  for (std::size_t i = 0; i < settings_.capture.ports.size(); ++i) {
    const auto& [port, is_link_up, link_losses] = last_ports_.ports[i];
    ports.push_back({{"port", ShortNameOf(settings_.capture.ports[i])},
                     {"frames", port.frames},
                     {"missed", port.missed},
                     {"errors", port.errors},
                     {"no_buffer", port.no_buffer},
                     {"link_up", is_link_up},
                     {"link_losses", link_losses}});
  }
  std::vector<Record> groups;
  for (std::size_t i = 0; i < groups_.size(); ++i) {
    const FeedAddress& address = groups_[i].address;
    groups.push_back({{"channel", static_cast<int>(address.channel)},
                      {"feed", NameOf(address.feed)},
                      {"line", NameOf(address.line)},
                      {"packets", last_.groups[i].packets}});
  }
  status.push_back({"ports", std::move(ports)});
  status.push_back({"groups", std::move(groups)});
  status.push_back(
      {"clock_ahead_us",
       clock_.IsKnown()
           ? Cell(-std::chrono::round<std::chrono::microseconds>(clock_.LeadAt(last_.now)).count())
           : Cell()});
  status.push_back({"alarms", alarms_.Names()});
  return status;
}

}  // namespace fxfix
