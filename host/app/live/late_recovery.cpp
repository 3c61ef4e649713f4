#include "host/app/live/late_recovery.hpp"

#include <algorithm>

#include "host/app/live/queues.hpp"

namespace fxfix {
namespace {

constexpr std::size_t kMaxRecordedBytes = std::size_t{256} << 20U;
constexpr Duration kReplayReach = std::chrono::hours{24};
constexpr Duration kLongestPause = std::chrono::minutes{2};
// A wrong password stays wrong, and trying it often could get the account locked.
constexpr Duration kPauseAfterRefusal = std::chrono::minutes{30};

// The journal's lead is chosen to hold a cycle of the snapshot feed, which a midpoint needs here
// too.
JournalTap::Extent RecordedExtent(const Settings& settings) {
  const JournalOptions usual;
  return {std::max(usual.lead, settings.journal.value_or(usual).lead), usual.tail, 3};
}

}  // namespace

LateRecovery::LateRecovery(const Settings& settings, const Rulebook& rules, PacketPath& path,
                           Queues& queues)
    : settings_(settings),
      rules_(rules),
      queues_(queues),
      tap_(RecordedExtent(settings), path, queues.late->packets, false) {}

void LateRecovery::TakePackets() {
  queues_.late->packets.Drain([this](const JournalEntry& entry, Bytes payload) {
    if (entry.kind == JournalEntry::Kind::kContradictions) return;  // the live evidence has them
    if (entry.kind == JournalEntry::Kind::kBegin) kept_.emplace_back();
    Kept& kept = kept_.back();
    if (entry.kind == JournalEntry::Kind::kEnd) {
      kept.is_open = false;
      // The tail may contradict a fetched packet, which the live tracker has never seen.
      kept.needs_pass |= kept.recording.FetchedCount() != 0;
    } else if (entry.kind == JournalEntry::Kind::kPacket && !kept.is_cut_short) {
      kept.is_cut_short = !TryMakeRoom(kept, sizeof entry + payload.size());
      if (!kept.is_cut_short) kept.recording.Add(entry, payload);
    }
  });
}

// Older recordings give way. They are emptied and not removed, because a caller may refer to one.
bool LateRecovery::TryMakeRoom(const Kept& growing, std::size_t bytes) {
  for (const Kept& kept : kept_) bytes += kept.recording.SizeBytes();
  for (auto older = kept_.begin(); bytes > kMaxRecordedBytes && &*older != &growing; ++older)
    bytes -= std::exchange(older->recording, {}).SizeBytes();
  return bytes <= kMaxRecordedBytes;
}

void LateRecovery::TakeWanted() {
  std::shared_ptr<const WantedWindows> latest;
  queues_.late->wanted.consume_all([&](const auto& wanted) { latest = wanted; });
  TakePackets();  // afterwards, so that it takes the packets that closed those windows
  if (!latest) return;
  if (!std::ranges::includes(wanted_, latest->keys, std::less<>{}) && !was_logon_refused_) {
    attempts_ = 0;
    next_attempt_ = kMinTime;
  }
  wanted_ = latest->keys;
  for (Kept& kept : kept_) {
    for (const FixingKey& key : wanted_) {
      if (kept.recording.Covers(key.window) && kept.windows.keys.insert(key).second)
        kept.needs_pass |= kept.recording.FetchedCount() != 0;
    }
    kept.windows.needed.insert(latest->needed.begin(), latest->needed.end());
    kept.windows.listed = latest->listed;
  }
}

std::vector<PacketRange> LateRecovery::MissingFrom(const Kept& kept) const {
  // A packet sent later than this would have proved the window's end before the gap.
  Timestamp until = kMinTime;
  for (const FixingKey& key : kept.windows.keys) {
    if (wanted_.contains(key)) until = std::max(until, key.window.end + kClockMargin);
  }
  return kept.recording.Missing(until);
}

void LateRecovery::Ask(const Fetch& fetch, const std::stop_token& stop) {
  std::vector<std::pair<Kept*, PacketRange>> requests;
  for (Kept& kept : kept_) {
    for (const PacketRange range : MissingFrom(kept)) requests.emplace_back(&kept, range);
  }
  was_logon_refused_ = false;
  std::set<ChannelId> failed;
  for (std::size_t i = 0; i < requests.size() && !was_logon_refused_; ++i) {
    // Each attempt starts with another request, so that one that always fails blocks no other.
    const auto& request = requests[(i + attempts_) % requests.size()];
    Kept& kept = *request.first;
    const ChannelId channel = request.second.channel;
    if (failed.contains(channel)) continue;
    const Fetched fetched = fetch(request.second, [&](Bytes payload) {
      if (TryMakeRoom(kept, payload.size())) kept.recording.AddFetched(channel, payload);
      TakePackets();
    });
    if (stop.stop_requested()) return;
    kept.needs_pass |= fetched.packets != 0;
    if (!fetched.failure.empty()) failed.insert(channel);
    was_logon_refused_ = fetched.is_logon_refused;
    // If the queue is full, only the event is lost.
    if (queues_.late->fetches.push(fetched)) queues_.control_wakeup.Signal();
  }
  const Duration doubled = std::chrono::seconds{1 << std::min<std::size_t>(attempts_++, 16)};
  pause_ = was_logon_refused_ ? kPauseAfterRefusal : std::min(doubled, kLongestPause);
}

Duration LateRecovery::Step(Timestamp steady, const Fetch& fetch, const std::stop_token& stop) {
  if (const auto pause = std::exchange(pause_, std::nullopt)) next_attempt_ = steady + *pause;
  TakeWanted();
  std::erase_if(kept_, [&](const Kept& kept) {
    return !kept.is_open &&
           (!kept.recording.HasGaps() || steady >= kept.expires.value_or(kMaxTime));
  });
  if (!wanted_.empty() && steady >= next_attempt_) Ask(fetch, stop);
  for (Kept& kept : kept_) {
    if (!kept.expires) kept.expires = steady + kReplayReach;
    if (steady >= *kept.expires) kept.windows.keys.clear();
    if (!std::exchange(kept.needs_pass, false)) continue;
    for (RecoveredWindow& window :
         RunSecondPass(kept.recording, kept.windows, settings_, rules_, stop))
      unsent_.push_back(std::move(window));
  }
  SendRecovered();
  const bool is_busy = pause_ || !unsent_.empty() || (!kept_.empty() && kept_.back().is_open);
  if (is_busy) return std::chrono::milliseconds{10};
  return wanted_.empty() ? std::chrono::hours{1} : next_attempt_ - steady;
}

void LateRecovery::SendRecovered() {
  if (unsent_.empty()) return;
  // Together, so that a cross is published with both of its legs.
  if (!queues_.late->recovered.push(unsent_)) return;
  unsent_.clear();
  queues_.control_wakeup.Signal();
}

}  // namespace fxfix
