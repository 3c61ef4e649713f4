#include "host/app/live/watched_file.hpp"

#include <fcntl.h>
#include <sys/stat.h>

#include "host/base/files/inner_name.hpp"
#include "host/base/values/error.hpp"

namespace fxfix {

WatchedFile::Stamp WatchedFile::ReadStamp() const {
  struct stat status {};
  if (stat(SplitInnerName(path_).file.c_str(), &status) != 0) return {};
  return {status.st_ino, status.st_size,
          std::chrono::seconds{status.st_ctim.tv_sec} + Duration{status.st_ctim.tv_nsec}};
}

void WatchedFile::Take(const Stamp& stamp) {
  taken_ = stamp;
  held_.reset();
  const int file = open(SplitInnerName(path_).file.c_str(), O_PATH | O_CLOEXEC);
  if (file >= 0) held_.emplace(file, "hold " + path_);
}

bool WatchedFile::WasReplaced() {
  const Stamp stamp = ReadStamp();
  if (stamp.inode == taken_.inode || stamp.size == 0) return false;
  seen_ = stamp;
  Take(stamp);
  return true;
}

bool WatchedFile::HasChanged() {
  constexpr int kMaxUnstablePolls = 3;
  if (WasReplaced()) return true;
  const Stamp stamp = ReadStamp();
  if (std::exchange(seen_, stamp) != stamp && ++unstable_polls_ < kMaxUnstablePolls) return false;
  unstable_polls_ = 0;
  if (stamp == taken_) return false;
  Take(stamp);
  return true;
}

void WatchedFile::RequireRegular() const {
  struct stat status {};
  if (stat(SplitInnerName(path_).file.c_str(), &status) == 0 && !S_ISREG(status.st_mode)) {
    throw Error("{}: must be an ordinary file, so that it can be read again", path_);
  }
}

}  // namespace fxfix
