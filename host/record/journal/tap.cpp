#include "host/record/journal/tap.hpp"

#include "host/record/journal/addresses.hpp"
#include "host/record/journal/definition_message.hpp"

namespace fxfix {
namespace {

constexpr Duration kWindowCheckPeriod = std::chrono::milliseconds{250};

template <typename T>
Bytes BytesOf(const T& value) noexcept {
  return std::as_bytes(std::span(&value, 1));
}

}  // namespace

void JournalTap::OnPacket(ChannelId channel, FeedKind feed, const Packet& packet) noexcept {
  // Only incremental packets have confirmed times. One far in the past shows that an earlier time
  // was wrong.
  const bool is_time =
      packet.sent >= next_check_ || packet.sent + std::chrono::hours{1} < next_check_;
  if (feed == FeedKind::kIncremental && is_time) UpdateRecording(packet.sent);
  if (is_recording_) Copy(JournalAddress{channel, feed}.AsEndpoint(), packet);
}

void JournalTap::UpdateRecording(Timestamp time) noexcept {
  next_check_ = time + kWindowCheckPeriod;
  const auto window = path_.tracker.TryFindWindow(
      {time - options_.tail, time + options_.lead + kWindowCheckPeriod});
  if (is_recording_ == window.has_value()) return;
  if (!window) {
    is_recording_ = !TryPush({.kind = JournalEntry::Kind::kEnd});
    return;
  }
  is_recording_ = TryPush({.time = window->start, .kind = JournalEntry::Kind::kBegin});
  if (!is_recording_) return;
  ring_.wakeup.Signal();
  std::uint32_t number = 0;
  path_.feed.Instruments().ForEachDefined([&](const Instrument& instrument) {
    if (const auto message = TryWriteDefinition(instrument))
      Copy(JournalAddress{}.AsEndpoint(), {.messages = *message, .sent = time, .number = ++number});
  });
}

void JournalTap::Copy(Endpoint destination, const Packet& packet) noexcept {
  const auto size = static_cast<std::uint32_t>(sizeof packet.number + sizeof packet.sent +
                                               packet.messages.size());
  if (!TryPush({packet.sent, destination, size},
               {BytesOf(packet.number), BytesOf(packet.sent), packet.messages}))
    ring_.dropped.fetch_add(1, std::memory_order_relaxed);  // it is only counted
}

bool JournalTap::TryPush(const JournalEntry& entry, std::initializer_list<Bytes> parts) noexcept {
  if (ring_.bytes.write_available() < sizeof entry + entry.size) return false;
  ring_.bytes.push(BytesOf(entry).data(), sizeof entry);
  for (const Bytes part : parts) ring_.bytes.push(part.data(), part.size());
  return true;
}

}  // namespace fxfix
