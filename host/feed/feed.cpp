#include "host/feed/feed.hpp"

#include <algorithm>

namespace fxfix {
namespace {

// Lines A and B use ports 14000 and 15000 plus the channel.
bool IsConventional(std::uint16_t port) noexcept { return port >= 14'000 && port < 16'000; }

ChannelId ChannelOf(std::uint16_t port) noexcept {
  return static_cast<ChannelId>(IsConventional(port) ? port % 1'000 : port);
}

}  // namespace

Feed::Feed(MarketListener& listener, const FeedOptions& options)
    : securities_(listener),
      market_(securities_, listener, options.reading),
      pool_(options.held_packets) {
  arbiters_.reserve(kMaxLanes);
  while (arbiters_.size() < kMaxLanes) arbiters_.emplace_back(options.gap_hold, pool_, counters_);
}

Verdict Feed::Accept(const Datagram& datagram, Timestamp now) noexcept {
  ++counters_.frames;
  Stream* stream = TryFindStream(datagram.destination);
  Packet packet;
  const Verdict verdict =
      datagram.cut_short ? Verdict{Defect::kCutShort} : CheckPacket(datagram.payload, packet);
  if (verdict.defect != Defect::kNone) [[unlikely]] {
    const bool is_ours = stream != nullptr || IsConventional(datagram.destination.port);
    ++(is_ours ? counters_.malformed : counters_.not_mdp);
    return is_ours ? verdict : Verdict{};
  }

  if (stream == nullptr) [[unlikely]] {
    stream = TryAddStream(datagram.destination);
    if (stream == nullptr) {
      ++counters_.overflow;
      return {};
    }
  }
  if (packet.content != stream->content && packet.content != Content::kNeutral) [[unlikely]] {
    Identify(*stream, packet.content, now);
  }
  Route(*stream, packet, now);
  return {};
}

Feed::Stream* Feed::TryFindStream(Endpoint endpoint) noexcept {
  for (Stream& stream : streams_) {
    if (stream.endpoint == endpoint) return &stream;
  }
  return nullptr;
}

Feed::Stream* Feed::TryAddStream(Endpoint endpoint) noexcept {
  const auto lane = securities_.TryFindLane(ChannelOf(endpoint.port));
  if (!lane || streams_.Full()) return nullptr;
  return &streams_.Append(Stream{.endpoint = endpoint, .lane = *lane});
}

void Feed::Identify(Stream& stream, Content content, Timestamp now) noexcept {
  stream.content = content;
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
  if (stream.content == Content::kIncremental) [[likely]] {
    Arbiter& arbiter = arbiters_[IndexOf(stream.lane)];
    if (arbiter.TryPass(packet, now)) [[likely]] {
      market_.Apply(stream.lane, packet);
    } else {
      arbiter.Offer(packet, now);
      if (arbiter.IsWaiting()) Drain(stream.lane, now, false);
    }
  } else if (stream.content == Content::kDefinitionLoop) {
    ++counters_.definition;
    const bool tells_channel = IsConventional(stream.endpoint.port);
    market_.ApplyDefinitions(tells_channel ? std::optional(stream.lane) : std::nullopt, packet);
  } else if (stream.content == Content::kSnapshot) {
    ++counters_.snapshot;
  } else {
    KeepUnidentified(stream.endpoint, packet);
  }
}

void Feed::Drain(Lane lane, Timestamp now, bool at_end) noexcept {
  while (const auto release = arbiters_[IndexOf(lane)].TryRelease(now, at_end)) {
    market_.Apply(lane, *release);
  }
}

void Feed::Finish() noexcept {
  for (std::size_t i = 0; i < kMaxLanes; ++i) Drain(static_cast<Lane>(i), kNoClock, true);
}

Timestamp SendingTimeOf(const Datagram& datagram) noexcept {
  Packet packet;
  return CheckPacket(datagram.payload, packet).defect == Defect::kNone ? packet.sent : kDawnOfTime;
}

}  // namespace fxfix
