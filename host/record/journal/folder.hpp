// Manages the journal's files: an ordinary pcap for each window, named by its start.
#pragma once

#include <functional>

#include "host/base/os/descriptor.hpp"
#include "host/market/capture/datagram.hpp"
#include "host/record/journal/options.hpp"

namespace fxfix {

// A failure throws Error, with the path, and leaves only complete records in the file.
class JournalFolder {
 public:
  // An older file would leave more to fetch than TCP replay can deliver in time.
  static constexpr Duration kResumedWithin = std::chrono::minutes{10};

  // Creates the folder, and locks it against other appliances.
  explicit JournalFolder(JournalOptions options);

  // If the newest file was written within kResumedWithin, reads it and continues it.
  bool TryResume(Timestamp wall, const std::function<void(const Datagram&)>& visit);

  void Begin(Timestamp window_start);
  // Throws Error if more than a torn last write had to be cut off the continued file.
  void RequireUndamaged() const;
  // Takes complete pcap records. They are dropped if no file is open.
  void Append(Bytes records, Timestamp wall);
  // Adds records to the file that covers the window, whether or not it is the open one, and waits
  // for the disk. They are dropped if there is no such file.
  void AppendFor(Window window, Bytes records);
  void Sync();
  void End();

  // Removes expired files, and then the oldest until `room` more bytes fit.
  void Prune(Timestamp wall, std::uint64_t room);

 private:
  struct File {
    void Open(const std::function<void(const Datagram&)>& visit);
    void Write(Bytes bytes);
    void Sync() const;

    std::string path;  // empty between windows
    std::optional<Descriptor> descriptor;
    bool was_damaged = false;
    std::uint64_t size = 0;
  };

  [[nodiscard]] std::string PathOf(Timestamp window_start) const;
  void Open(std::string path, const std::function<void(const Datagram&)>& visit);

  JournalOptions options_;
  Descriptor folder_;
  File file_;
  std::uint64_t others_size_ = 0;
};

}  // namespace fxfix
