// The journal's files: an ordinary pcap for each window, named by its start.
#pragma once

#include <functional>

#include "host/base/os/descriptor.hpp"
#include "host/market/capture/datagram.hpp"
#include "host/record/journal/options.hpp"

namespace fxfix {

// Whatever fails throws Error, with the path, and leaves only whole records in the file.
class JournalFolder {
 public:
  // An older one would leave more to fetch than TCP replay can give in time.
  static constexpr Duration kResumedWithin = std::chrono::minutes{10};

  // Makes the folder, and keeps any other appliance out of it.
  explicit JournalFolder(JournalOptions options);

  // Reads the file that was written last, if that was just now, and goes on with it.
  bool TryResume(Timestamp wall, const std::function<void(const Datagram&)>& visit);

  void Begin(Timestamp window_start);
  // Throws Error if more than a torn end had to be cut off the file that it goes on with.
  void RequireUndamaged() const;
  // Whole pcap records. They are dropped if no file has been begun.
  void Append(Bytes records, Timestamp wall);
  void Sync();
  void End();

  // Removes the files that are too old, and the oldest until so many more bytes would fit.
  void Prune(Timestamp wall, std::uint64_t room);

 private:
  void Open(const std::function<void(const Datagram&)>& visit);
  void Write(Bytes bytes);

  JournalOptions options_;
  Descriptor folder_;
  std::string path_;  // empty between windows
  std::optional<Descriptor> file_;
  bool was_damaged_ = false;
  std::uint64_t size_ = 0;
  std::uint64_t others_size_ = 0;
};

}  // namespace fxfix
