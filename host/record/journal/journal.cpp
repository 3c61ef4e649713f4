#include "host/record/journal/journal.hpp"

#include "host/base/values/error.hpp"
#include "host/market/capture/pcap_encoder.hpp"
#include "host/record/journal/addresses.hpp"
#include "host/record/journal/frame_check.hpp"
#include "host/record/journal/tap.hpp"

namespace fxfix {
namespace {

constexpr Duration kRetryPeriod = std::chrono::seconds{1};

}  // namespace

Journal::Journal(const JournalOptions& options)
    : options_(options),
      folder_(options),
      ring_(std::make_unique<JournalRing>(options.ring_bytes)) {}

Journal::~Journal() = default;

std::uint64_t Journal::Attach(PacketPath& path, ControlPath& control,
                              const std::vector<Channel>& channels, Timestamp wall,
                              const std::function<void()>& on_packet) {
  std::uint64_t resumed = 0;
  const auto resume = [&](const Datagram& datagram) {
    if (const auto frame = ContradictionFrame::TryFrom(datagram)) {
      // The tracker would forget it if the window is not planned yet.
      control.Restore(frame->key, frame->found);
      return Keep(*frame);
    }
    const auto address = JournalAddress::TryFrom(datagram.destination);
    const auto matches = [&](const Channel& channel) {
      return address->channel.value_or(channel.id) == channel.id;
    };
    if (!address || std::none_of(channels.begin(), channels.end(), matches)) return;
    path.feed.AcceptFromJournal(address->channel, address->feed, datagram.payload);
    // The tick log cannot hold an entire journal's ticks.
    control.pricer.ticks.Add(path.tracker.tick_log);
    on_packet();
    ++resumed;
  };
  Try([&] {
    is_recording_ = folder_.TryResume(wall, resume);
    folder_.RequireUndamaged();
  });
  // An empty file still needs its definitions.
  tap_ = std::make_unique<JournalTap>(JournalTap::Extent{options_.lead, options_.tail}, path,
                                      *ring_, is_recording_ && resumed != 0);
  return resumed;
}

void Journal::Write(Now now) {
  ring_->Drain([&](const JournalEntry& entry, Bytes payload) { Take(entry, payload, now); });
  Flush(now);
  if (!unwritten_.empty() && now.steady >= next_attempt_) {
    Try([&] { WriteContradictions(); });
    if (!unwritten_.empty()) next_attempt_ = now.steady + kRetryPeriod;
  }
  if (ring_->dropped.exchange(0, std::memory_order_relaxed) != 0)
    Try([&] { throw Error("{}: the disk does not keep up with the feed", options_.folder); });
  // Needed only against a power loss: the kernel keeps what a killed process has written.
  if (now.steady >= next_sync_) {
    next_sync_ = now.steady + std::chrono::seconds{1};
    Try([&] { folder_.Sync(); });
  }
  if (now.steady >= next_prune_) {
    next_prune_ = now.steady + std::chrono::hours{1};
    Try([&] { folder_.Prune(now.wall, 0); });
  }
}

void Journal::Take(const JournalEntry& entry, Bytes payload, Now now) {
  constexpr std::size_t kWriteSize = 128 << 10;
  if (entry.kind == JournalEntry::Kind::kPacket) {
    AppendPcapRecord(records_, entry.time,
                     WithCheckSequence(MakeFrame(entry.destination, payload)));
    if (records_.size() >= kWriteSize) Flush(now);
    return;
  }
  if (entry.kind == JournalEntry::Kind::kContradictions) {
    const ContradictionFrame frame = *ContradictionFrame::TryFrom({entry.destination, payload});
    Keep(frame);
    unwritten_.insert(frame.key);
    return;
  }
  Flush(now);
  is_recording_ = entry.kind == JournalEntry::Kind::kBegin;
  if (!is_recording_) return Try([&] { folder_.End(); });
  std::erase_if(contradictions_, [&](const auto& kept) {
    return kept.first.window.start < entry.time && !unwritten_.contains(kept.first);
  });
  for (const auto& [key, found] : contradictions_) unwritten_.insert(key);
  Try([&] {
    folder_.Begin(entry.time);
    folder_.RequireUndamaged();
    const std::scoped_lock lock(mutex_);
    failure_.reset();
  });
}

void Journal::Keep(const ContradictionFrame& frame) {
  Contradictions& kept = contradictions_[frame.key];
  kept.bits |= frame.found.bits;
  if (kept.disputed_packet == 0) kept.disputed_packet = frame.found.disputed_packet;
}

// A window at a time, because a closed file is read through before it is continued.
void Journal::WriteContradictions() {
  while (!unwritten_.empty()) {
    const Window window = unwritten_.rbegin()->window;
    std::vector<std::byte> records;
    for (const FixingKey& key : unwritten_) {
      if (key.window != window) continue;
      const auto payload = ContradictionFrame{key, contradictions_.at(key)}.Encode();
      AppendPcapRecord(
          records, window.end,
          WithCheckSequence(MakeFrame(ContradictionFrame::kDestination, ObjectBytes(payload))));
    }
    folder_.AppendFor(window, records);
    std::erase_if(unwritten_, [&](const FixingKey& key) { return key.window == window; });
  }
}

void Journal::Flush(Now now) {
  Try([&] { folder_.Append(records_, now.wall); });
  records_.clear();
}

void Journal::Await(const Wakeup& stop) const {
  using std::chrono::milliseconds;
  std::array descriptors{ring_->wakeup.Readable(), stop.Readable()};
  const Duration idle = unwritten_.empty() ? milliseconds{60'000} : kRetryPeriod;
  WaitForAny(descriptors, is_recording_ ? milliseconds{5} : idle);
  ring_->wakeup.Clear();
}

void Journal::Finish(Now now) {
  next_attempt_ = now.steady;
  Write(now);
  Try([&] { folder_.End(); });
}

void Journal::Try(const std::function<void()>& action) {
  try {
    action();
  } catch (const std::exception& error) {
    const std::scoped_lock lock(mutex_);
    failure_ = fmt::format("{}; the journal may lack packets, and the results are not affected",
                           error.what());
  }
}

std::optional<std::string> Journal::Failure() const {
  const std::scoped_lock lock(mutex_);
  return failure_;
}

}  // namespace fxfix
