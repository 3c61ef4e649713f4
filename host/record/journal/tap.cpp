#include "host/record/journal/tap.hpp"

#include "host/record/journal/addresses.hpp"
#include "host/record/journal/definition_message.hpp"

namespace fxfix {
namespace {

constexpr Duration kWindowCheckPeriod = std::chrono::milliseconds{250};

}  // namespace

JournalTap::JournalTap(Extent extent, PacketPath& path, JournalRing& ring, bool is_resumed)
    : extent_(extent), path_(path), ring_(ring), is_recording_(is_resumed) {
  path_.feed.AddTap(*this);
  path_.tracker.AddTap(*this);
}

JournalTap::~JournalTap() {
  path_.feed.RemoveTap(*this);
  path_.tracker.RemoveTap(*this);
}

void JournalTap::OnContradictions(const FixingKey& key, Contradictions found) noexcept {
  const auto payload = ContradictionFrame{key, found}.Encode();
  Push({key.window.start, ContradictionFrame::kDestination, sizeof payload,
        JournalEntry::Kind::kContradictions},
       {ObjectBytes(payload)});
  ring_.wakeup.Signal();
}

void JournalTap::OnPacket(ChannelId channel, FeedKind feed, const Packet& packet,
                          Timestamp time) noexcept {
  // Only incremental packets have confirmed times. One far in the past shows that an earlier time
  // was wrong.
  const bool is_time = time >= next_check_ || time + std::chrono::hours{1} < next_check_;
  if (feed == FeedKind::kIncremental && is_time) UpdateRecording(time);
  if (is_recording_) Copy(JournalAddress{channel, feed}.AsEndpoint(), packet, time);
}

void JournalTap::UpdateRecording(Timestamp time) noexcept {
  next_check_ = time + kWindowCheckPeriod;
  const auto window =
      path_.tracker.TryFindWindow({time - extent_.tail, time + extent_.lead + kWindowCheckPeriod});
  if (window) checks_after_ = 0;
  if (is_recording_ == window.has_value()) return;
  if (!window) {
    if (checks_after_++ < extent_.packets_after) return;
    is_recording_ = !ring_.TryPush({.kind = JournalEntry::Kind::kEnd});
    return;
  }
  is_recording_ = ring_.TryPush({.time = window->start, .kind = JournalEntry::Kind::kBegin});
  if (!is_recording_) return;
  ring_.wakeup.Signal();
  std::uint32_t number = 0;
  path_.feed.Instruments().ForEachDefined([&](const Instrument& instrument) {
    if (const auto message = TryWriteDefinition(instrument))
      Copy(JournalAddress{}.AsEndpoint(), {{.sent = time, .number = ++number}, *message}, time);
  });
}

void JournalTap::Copy(Endpoint destination, const Packet& packet, Timestamp time) noexcept {
  const auto size = static_cast<std::uint32_t>(sizeof packet.number + sizeof packet.sent +
                                               packet.messages.size());
  Push({time, destination, size},
       {ObjectBytes(packet.number), ObjectBytes(packet.sent), packet.messages});
}

void JournalTap::Push(const JournalEntry& entry, std::initializer_list<Bytes> parts) noexcept {
  if (!ring_.TryPush(entry, parts))
    ring_.dropped.fetch_add(1, std::memory_order_relaxed);  // it is only counted
}

}  // namespace fxfix
