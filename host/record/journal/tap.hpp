// The journal's tap on the packet path: near a window, it copies each packet that was used.
#pragma once

#include "host/fixing/packet_path.hpp"
#include "host/record/journal/options.hpp"
#include "host/record/journal/ring.hpp"

namespace fxfix {

class JournalTap final : public PacketTap {
 public:
  // With `is_resumed`, a file is open already.
  JournalTap(const JournalOptions& options, PacketPath& path, JournalRing& ring, bool is_resumed)
      : options_(options), path_(path), ring_(ring), is_recording_(is_resumed) {
    path_.feed.SetTap(this);
  }
  ~JournalTap() override { path_.feed.SetTap(nullptr); }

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
