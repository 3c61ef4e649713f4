#include "host/record/journal/journal.hpp"

#include "host/base/values/error.hpp"
#include "host/market/capture/pcap_encoder.hpp"
#include "host/record/journal/addresses.hpp"
#include "host/record/journal/frame_check.hpp"
#include "host/record/journal/tap.hpp"

namespace fxfix {

Journal::Journal(const JournalOptions& options)
    : options_(options), folder_(options), ring_(std::make_unique<JournalRing>()) {}

Journal::~Journal() = default;

std::uint64_t Journal::Attach(PacketPath& path, TickHistory& ticks,
                              const std::vector<Channel>& channels, Timestamp wall) {
  std::uint64_t resumed = 0;
  const auto resume = [&](const Datagram& datagram) {
    const auto address = JournalAddress::TryFrom(datagram.destination);
    const auto matches = [&](const Channel& channel) {
      return address->channel.value_or(channel.id) == channel.id;
    };
    if (!address || std::none_of(channels.begin(), channels.end(), matches)) return;
    path.feed.AcceptFromJournal(address->channel, address->feed, datagram.payload);
    ticks.Add(path.tracker.tick_log);  // the tick log cannot hold an entire journal's ticks
    ++resumed;
  };
  Try([&] {
    is_recording_ = folder_.TryResume(wall, resume);
    folder_.RequireUndamaged();
  });
  // An empty file still needs its definitions.
  tap_ = std::make_unique<JournalTap>(options_, path, *ring_, is_recording_ && resumed != 0);
  return resumed;
}

void Journal::Write(Now now) {
  constexpr std::size_t kPiece = 128 << 10;
  for (std::size_t count = 0; (count = std::min(ring_->bytes.read_available(), kPiece)) != 0;
       Flush(now)) {
    unread_.resize(unread_.size() + count);
    ring_->bytes.pop(&unread_[unread_.size() - count], count);
    Bytes rest = unread_;
    while (rest.size() >= sizeof(JournalEntry)) {
      const auto entry = Load<JournalEntry>(rest.data());
      if (rest.size() < sizeof entry + entry.size) break;
      Take(entry, rest.subspan(sizeof entry, entry.size), now);
      rest = rest.subspan(sizeof entry + entry.size);
    }
    unread_.erase(unread_.begin(), unread_.end() - std::ssize(rest));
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
  if (entry.kind == JournalEntry::Kind::kPacket)
    return AppendPcapRecord(records_, entry.time,
                            WithCheckSequence(MakeFrame(entry.destination, payload)));
  Flush(now);
  is_recording_ = entry.kind == JournalEntry::Kind::kBegin;
  if (!is_recording_) return Try([&] { folder_.End(); });
  Try([&] {
    folder_.Begin(entry.time);
    folder_.RequireUndamaged();
    const std::scoped_lock lock(mutex_);
    failure_.reset();
  });
}

void Journal::Flush(Now now) {
  Try([&] { folder_.Append(records_, now.wall); });
  records_.clear();
}

void Journal::Await(const Wakeup& stop) const {
  using std::chrono::milliseconds;
  std::array descriptors{ring_->wakeup.Readable(), stop.Readable()};
  WaitForAny(descriptors, is_recording_ ? milliseconds{5} : milliseconds{60'000});
  ring_->wakeup.Clear();
}

void Journal::Finish(Now now) {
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
