#include "host/app/live/recording.hpp"

#include <algorithm>

#include "host/market/tcp_replay/replay_session.hpp"
#include "host/record/journal/addresses.hpp"

namespace fxfix {

void Recording::Add(const JournalEntry& entry, Bytes payload) {
  for (const Bytes part : {ObjectBytes(entry), payload})
    entries_.insert(entries_.end(), part.begin(), part.end());
  const auto address = JournalAddress::TryFrom(entry.destination);
  if (!address || !address->channel || address->feed != FeedKind::kIncremental) return;
  first_sent_ = std::min(first_sent_, entry.time);
  last_sent_ = std::max(last_sent_, entry.time);
  const LastPacket packet{Load<std::uint32_t>(payload.data()), entry.time};
  LastPacket& last = last_.try_emplace(*address->channel, packet).first->second;
  if (packet.number < last.number && packet.sent <= last.sent) return;  // a disputed copy
  const LastPacket before = std::exchange(last, packet);
  if (packet.number > std::uint64_t{before.number} + 1)
    gaps_.push_back({{*address->channel, before.number + 1, packet.number - 1}, before.sent});
}

void Recording::AddFetched(ChannelId channel, Bytes payload) {
  const auto number = Load<std::uint32_t>(payload.data());
  const auto holds_it = [&](const Gap& gap) {
    return gap.range.channel == channel && gap.range.first <= number && number <= gap.range.last;
  };
  if (std::ranges::any_of(gaps_, holds_it) &&
      fetched_.try_emplace({channel, number}, payload.begin(), payload.end()).second)
    fetched_bytes_ += payload.size();
}

void Recording::OfferFetched(PacketRange range, const std::function<bool(Bytes)>& try_use) {
  const auto end = fetched_.upper_bound({range.channel, range.last});
  for (auto packet = fetched_.lower_bound({range.channel, range.first}); packet != end;) {
    if (try_use(packet->second)) {
      ++packet;
    } else {
      fetched_bytes_ -= packet->second.size();
      packet = fetched_.erase(packet);
    }
  }
}

std::vector<PacketRange> Recording::Missing(Timestamp until) const {
  std::vector<PacketRange> requests;
  for (auto [range, after] : gaps_) {
    if (after >= until) continue;
    while (range.first <= range.last && fetched_.contains({range.channel, range.first}))
      ++range.first;
    if (range.first > range.last) continue;
    const auto near = std::ranges::find_if(requests, [wanted = range](const PacketRange& request) {
      return request.channel == wanted.channel && request.last < wanted.first &&
             wanted.last - request.first < ReplaySession::kMaxPackets;
    });
    if (near != requests.end()) {
      near->last = range.last;
    } else {
      requests.push_back(range);
    }
  }
  return requests;
}

}  // namespace fxfix
