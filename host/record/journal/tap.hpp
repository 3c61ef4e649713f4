// The journal's tap on the packet path: near a window, it copies each packet that was used.
#pragma once

#include <atomic>

#include "host/base/os/descriptor.hpp"
#include "host/base/values/queue.hpp"
#include "host/fixing/packet_path.hpp"
#include "host/record/journal/options.hpp"

namespace fxfix {

// In the ring, each entry is followed by its payload.
struct JournalEntry {
  enum class Kind : std::uint8_t { kBegin, kPacket, kEnd };

  Timestamp time;  // when the packet was sent, or when the window starts
  Endpoint destination;
  std::uint32_t size = 0;
  Kind kind = Kind::kPacket;
};

// From the capture thread to the journal's writer thread. Neither waits for the other.
struct JournalRing {
  static constexpr std::size_t kBytes = 4 << 20;

  Queue<std::byte> bytes{kBytes};
  std::atomic<std::uint64_t> dropped = 0;  // packets that found no room
  Wakeup wakeup;                           // signalled on kBegin
};

class JournalTap final : public PacketTap {
 public:
  // With `is_resumed`, a file is open already.
  JournalTap(const JournalOptions& options, PacketPath& path, JournalRing& ring, bool is_resumed)
      : options_(options), path_(path), ring_(ring), is_recording_(is_resumed) {
    path_.feed.AddTap(*this);
  }
  ~JournalTap() override { path_.feed.RemoveTap(*this); }

  void OnPacket(ChannelId channel, FeedKind feed, const Packet& packet) noexcept override;

 private:
  void UpdateRecording(Timestamp time) noexcept;
  void Copy(Endpoint destination, const Packet& packet) noexcept;
  [[nodiscard]] bool TryPush(const JournalEntry& entry,
                             std::initializer_list<Bytes> parts = {}) noexcept;

  const JournalOptions& options_;
  PacketPath& path_;
  JournalRing& ring_;
  bool is_recording_;
  Timestamp next_check_;
};

}  // namespace fxfix
