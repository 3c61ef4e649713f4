#include "host/market/mdp/feed.hpp"
#include "host/market/mdp/arbiter_run.hpp"

#include "host/market/offload/card_decoder.hpp"

namespace fxfix {
namespace {

using Backlog = Arbiter::Backlog;

// Lines A and B use ports 14000 and 15000 plus the channel.
bool IsConventional(std::uint16_t port) noexcept { return port >= 14'000 && port < 16'000; }

ChannelId ChannelOf(std::uint16_t port) noexcept {
  return static_cast<ChannelId>(IsConventional(port) ? port % 1'000 : port);
}

Content ContentOf(FeedKind feed) noexcept {
  if (feed == FeedKind::kIncremental) return Content::kIncremental;
  return feed == FeedKind::kSnapshot ? Content::kSnapshot : Content::kDefinitionLoop;
}

}  // namespace

Feed::Feed(MarketListener& listener, const FeedOptions& options)
    : securities_(listener, options.card),
      market_(securities_, listener, options.reading),
      unused_(securities_, listener, options.reading),
      pool_(options.held_packets),
      options_(options) {
  if (options.card != nullptr) {
    options.card->Start(options.reading);
    options_.takes_short_cuts = false;
  }
  arbiters_.reserve(kMaxChannels);
  const Arbiter::Shared shared{{options.gap_hold, options.replay_hold, options.is_streamed},
                               options.reading.clock,
                               pool_,
                               counters_,
                               *this};
  while (arbiters_.size() < kMaxChannels)
    arbiters_.emplace_back(static_cast<ChannelIndex>(arbiters_.size()), shared, arbiters_memory_);
}

CheckResult Feed::Accept(const Datagram& datagram, Timestamp now) noexcept {
  CheckedFrame checked;
  CheckFrame(datagram, checked);
  return Accept(checked, now);
}

std::size_t Feed::AcceptRoutine(std::span<const CheckedFrame> checked, Timestamp now) noexcept {
  const ShortCut& first = ShortCutFor(checked.front().heading);
  if (first.heading != checked.front().heading.Bits()) return 0;
  Arbiter& arbiter = *first.stream->arbiter;
  if (!Arbiter::Run::CanStart(arbiter, now)) return 0;

  // A tap must hear of each packet before the next is applied.
  checked = checked.first(std::min(checked.size(), taps_.empty() ? passed_.size() : 1));
  const CheckedFrame** passed = passed_.data();
  const CheckedFrame* frame = checked.data();
  for (Arbiter::Run run(arbiter, now); frame != checked.data() + checked.size(); ++frame) {
    const ShortCut& short_cut = ShortCutFor(frame->heading);
    if (short_cut.heading != frame->heading.Bits() || short_cut.stream->arbiter != &arbiter)
        [[unlikely]] {
      break;
    }
    GroupActivity& activity = short_cut.stream->activity;
    if (run.TryPass(frame->packet)) [[likely]] {
      *passed++ = frame;
    } else if (!run.TryCountDuplicate(frame->packet)) {
      break;
    }
    activity = {activity.packets + 1, frame->packet.sent, now};
  }
  const auto count = static_cast<std::size_t>(frame - checked.data());
  counters_.frames += count;
  if (passed == passed_.data()) return count;
  market_.Apply(*first.stream->state, RoutinePackets(passed_.data(), passed));
  NotifyTap(first.stream->channel, FeedKind::kIncremental, passed_.front()->packet);
  return count;
}

[[gnu::flatten]] CheckResult Feed::Accept(const CheckedFrame& checked, Timestamp now) noexcept {
  ++counters_.frames;
  const Endpoint destination = checked.heading.Destination();
  if (checked.check.defect != Defect::kNone) [[unlikely]] {
    return Reject(destination, checked.check);
  }
  const Packet& packet = checked.packet;
  Stream* stream = TryFindStream(destination);
  const bool is_trusted = stream != nullptr && stream->checksums.IsRoutine(packet.checksum);
  if (!is_trusted) [[unlikely]] {
    if (stream == nullptr) stream = TryAddStream(destination);
    if (stream == nullptr) return {};
    if (!JudgeChecksum(*stream, packet)) return Reject(destination, {Defect::kBadChecksum});
  }
  stream->activity = {stream->activity.packets + 1, packet.sent, now};
  if (is_trusted && stream->content == Content::kIncremental) {
    if (checked.heading.routine != Routine::kNo && options_.takes_short_cuts &&
        options_.card == nullptr)
      ShortCutFor(checked.heading) = {checked.heading.Bits(), stream};
    if (stream->arbiter->TryCountDuplicate(packet)) {
      // Its arrival may show that a gap has waited long enough.
      if (stream->arbiter->IsWaiting()) Drain(stream->channel, now, Backlog::kMoreQueued);
      return {};
    }
  }
  if (packet.content != stream->content && packet.content != Content::kNeutral) [[unlikely]] {
    if (!stream->is_listed) Identify(*stream, packet.content, now);
  }
  Route(*stream, packet, now);
  return {};
}

Feed::ShortCut& Feed::ShortCutFor(Heading heading) noexcept {
  return short_cuts_[heading.Bits() * 0x9e37'79b9'7f4a'7c15U >> (64 - kShortCutsLog2)];
}

bool Feed::JudgeChecksum(Stream& stream, const Packet& packet) noexcept {
  using Verdict = ChecksumTrust::Verdict;
  const auto is_trusted = [](const Stream& other) { return other.checksums.IsTrusted(); };
  const Verdict verdict =
      stream.checksums.Judge(packet, std::any_of(streams_.begin(), streams_.end(), is_trusted));
  if (verdict == Verdict::kUseAndDistrustEarlier && stream.content == Content::kIncremental) {
    arbiters_[IndexOf(stream.channel)].DistrustFailedChecksums();
  } else if (verdict == Verdict::kUseAndDistrustEarlier && stream.checksums.FirstUsedFailure()) {
    unused_.DisputeLoop(stream.channel, stream.content, *stream.checksums.FirstUsedFailure());
  }
  return verdict != Verdict::kReject;
}

void Feed::OnDisputed(ChannelIndex channel, const UsedPacket& used, const Packet* copy) noexcept {
  unused_.Dispute(channel, used, copy);
  if (copy != nullptr) NotifyTap(channel, FeedKind::kIncremental, *copy);
}

CheckResult Feed::Reject(Endpoint endpoint, CheckResult check) noexcept {
  const bool is_guessed = !options_.only_listed &&
                          (TryFindStream(endpoint) != nullptr || IsConventional(endpoint.port));
  if (is_guessed || FindListed(endpoint) != nullptr) {
    ++counters_.malformed;
    return check;
  }
  ++(options_.only_listed ? counters_.unlisted : counters_.not_mdp);
  return {};
}

Feed::Stream* Feed::TryFindStream(Endpoint endpoint) noexcept {
  for (Stream& stream : streams_) {
    if (stream.endpoint == endpoint) return &stream;
  }
  return nullptr;
}

GroupActivity Feed::ActivityOf(Endpoint group) const noexcept {
  for (const Stream& stream : streams_) {
    if (stream.endpoint == group) return stream.activity;
  }
  return {};
}

const FeedAddress* Feed::FindListed(Endpoint endpoint) const noexcept {
  for (const FeedAddress& address : options_.listed) {
    if (address.group == endpoint) return &address;
  }
  return nullptr;
}

Feed::Stream* Feed::TryAddStream(Endpoint endpoint) noexcept {
  const FeedAddress* const listed = FindListed(endpoint);
  if (listed == nullptr && options_.only_listed) {
    ++counters_.unlisted;
    return nullptr;
  }
  const auto channel =
      securities_.TryFindChannel(listed != nullptr ? listed->channel : ChannelOf(endpoint.port));
  if (!channel || streams_.Full()) {
    ++counters_.overflow;
    return nullptr;
  }
  return &streams_.Append(
      Stream{.endpoint = endpoint,
             .content = listed != nullptr ? ContentOf(listed->feed) : Content::kNeutral,
             .channel = *channel,
             .is_listed = listed != nullptr,
             .names_channel = listed != nullptr || IsConventional(endpoint.port),
             .arbiter = &arbiters_[IndexOf(*channel)],
             .state = &securities_[*channel]});
}

void Feed::Identify(Stream& stream, Content content, Timestamp now) noexcept {
  if (std::exchange(stream.content, content) == Content::kIncremental) short_cuts_.fill({});
  unidentified_.EraseIf([&](const Unidentified& kept) {
    if (kept.endpoint != stream.endpoint) return false;
    --counters_.unidentified;
    Route(stream, kept.packet, now);
    return true;
  });
}

void Feed::KeepUnidentified(Endpoint endpoint, const Packet& packet) noexcept {
  ++counters_.unidentified;
  if (unidentified_.Full()) unidentified_.EraseFirst(1);
  unidentified_.Append(Unidentified{endpoint, packet}).packet.messages = {};
}

void Feed::Route(const Stream& stream, const Packet& packet, Timestamp now) noexcept {
  const auto given_channel = [&] {
    return stream.names_channel ? std::optional(stream.channel) : std::nullopt;
  };
  if (stream.content == Content::kIncremental) [[likely]] {
    Arbiter& arbiter = arbiters_[IndexOf(stream.channel)];
    if (arbiter.TryPass(packet, now)) [[likely]] {
      market_.Apply(stream.channel, packet);
      NotifyTap(stream.channel, FeedKind::kIncremental, packet);
    } else {
      arbiter.Offer(packet, now);
      if (arbiter.IsWaiting()) Drain(stream.channel, now, Backlog::kMoreQueued);
    }
  } else if (stream.content == Content::kDefinitionLoop) {
    ++counters_.definition;
    market_.ApplyDefinitions(given_channel(), packet);
    NotifyTap(stream.channel, FeedKind::kDefinition, packet);
  } else if (stream.content == Content::kSnapshot) {
    ++counters_.snapshot;
    market_.ApplySnapshots(given_channel(), packet);
    NotifyTap(stream.channel, FeedKind::kSnapshot, packet);
  } else {
    KeepUnidentified(stream.endpoint, packet);
  }
}

void Feed::Drain(ChannelIndex channel, Timestamp now, Backlog backlog) noexcept {
  while (const auto release = arbiters_[IndexOf(channel)].TryRelease(now, backlog)) {
    market_.Apply(channel, *release);
    NotifyTap(channel, FeedKind::kIncremental, release->packet);
  }
}

void Feed::DrainAll(Timestamp now, Backlog backlog) noexcept {
  for (std::size_t i = 0; i < securities_.ChannelCount(); ++i) {
    if (arbiters_[i].IsWaiting()) Drain(static_cast<ChannelIndex>(i), now, backlog);
  }
}

std::optional<PacketRange> Feed::TryTakeRequest() noexcept {
  for (std::size_t i = 0; i < securities_.ChannelCount(); ++i) {
    if (const auto numbers = arbiters_[i].TryTakeRequest()) {
      return PacketRange{securities_[static_cast<ChannelIndex>(i)].id, numbers->first,
                         numbers->second};
    }
  }
  return std::nullopt;
}

void Feed::AcceptReplayed(ChannelId channel_id, Bytes payload, Timestamp now) noexcept {
  ++counters_.frames;
  Packet packet;
  if (CheckPacket(payload, packet).defect != Defect::kNone) {
    ++counters_.malformed;
    return;
  }
  const ChannelIndex channel = *securities_.TryFindChannel(channel_id);
  if (!arbiters_[IndexOf(channel)].TryPassReplayed(packet)) return;
  market_.Apply(channel, Arbiter::Release{packet});
  NotifyTap(channel, FeedKind::kIncremental, packet);
  Drain(channel, now, Backlog::kMoreQueued);
}

void Feed::AcceptFromJournal(std::optional<ChannelId> channel_id, FeedKind feed,
                             Bytes payload) noexcept {
  ++counters_.frames;
  Packet packet;
  const auto channel = channel_id ? securities_.TryFindChannel(*channel_id) : ChannelIndex{};
  if (CheckPacket(payload, packet).defect != Defect::kNone || !channel ||
      (!channel_id && feed != FeedKind::kDefinition)) {
    ++counters_.malformed;
    return;
  }
  Route({.content = ContentOf(feed), .channel = *channel, .names_channel = channel_id.has_value()},
        packet, kNoClock);
  // A gap among these packets was already given up before the restart, so do not wait for it. If
  // it filled the pool, another channel's packet could be dropped.
  const Backlog backlog = IsShortOfRoom() ? Backlog::kEmpty : Backlog::kMoreQueued;
  if (backlog == Backlog::kEmpty) DrainAll(kNoClock, backlog);
  while (const auto range = TryTakeRequest()) {
    EndReplay(range->channel, kNoClock);
    DrainAll(kNoClock, backlog);
  }
}

void Feed::EndReplay(ChannelId channel_id, Timestamp now, Arbiter::Rest rest) noexcept {
  const ChannelIndex channel = *securities_.TryFindChannel(channel_id);
  arbiters_[IndexOf(channel)].EndReplay(rest);
  Drain(channel, now, Backlog::kMoreQueued);
}

}  // namespace fxfix
