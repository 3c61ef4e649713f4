// Records the packets around each window, so that `replay` can read them with no other input, and
// so that an appliance that was killed can resume.
#pragma once

#include <memory>
#include <mutex>

#include "host/base/os/clocks.hpp"
#include "host/fixing/packet_path.hpp"
#include "host/fixing/pricing/tick_history.hpp"
#include "host/record/journal/folder.hpp"

namespace fxfix {

struct JournalRing;
struct JournalEntry;

class Journal {
 public:
  // Throws Error if the folder cannot be used. Later errors are only reported by Failure.
  explicit Journal(const JournalOptions& options);
  ~Journal();

  // Feeds the path these channels' packets from a recent journal, if any, and from then on copies
  // the path's packets. Returns how many it fed. The path must outlive the journal.
  std::uint64_t Attach(PacketPath& path, TickHistory& ticks, const std::vector<Channel>& channels,
                       Timestamp wall);

  // Writes the copied packets. For one thread, which may wait for the disk.
  void Write(Now now);
  // Waits until there may be more to write, or `stop` is signalled.
  void Await(const Wakeup& stop) const;
  // Writes the rest and closes the file.
  void Finish(Now now);

  // For any thread. A failure stays set until the next window's journal begins.
  [[nodiscard]] std::optional<std::string> Failure() const;

 private:
  void Take(const JournalEntry& entry, Bytes payload, Now now);
  void Flush(Now now);
  void Try(const std::function<void()>& action);

  JournalOptions options_;
  JournalFolder folder_;
  std::unique_ptr<JournalRing> ring_;
  std::unique_ptr<PacketTap> tap_;

  std::vector<std::byte> unread_;
  std::vector<std::byte> records_;
  bool is_recording_ = false;
  Timestamp next_sync_;  // both on the steady clock
  Timestamp next_prune_;

  mutable std::mutex mutex_;
  std::optional<std::string> failure_;
};

}  // namespace fxfix
