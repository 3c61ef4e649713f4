#include "host/app/live/watched_file.hpp"

#include <sys/stat.h>

#include "host/base/values/error.hpp"

namespace fxfix {

WatchedFile::Stamp WatchedFile::Look() const {
  struct stat status {};
  if (stat(path_.c_str(), &status) != 0) return {};
  return {status.st_ino, status.st_size,
          std::chrono::seconds{status.st_ctim.tv_sec} + Duration{status.st_ctim.tv_nsec}};
}

bool WatchedFile::WasReplaced() {
  const Stamp stamp = Look();
  if (stamp.inode == taken_.inode || stamp.size == 0) return false;
  seen_ = taken_ = stamp;
  return true;
}

bool WatchedFile::HasChanged() {
  constexpr int kMostRestlessLooks = 3;
  if (WasReplaced()) return true;
  const Stamp stamp = Look();
  if (std::exchange(seen_, stamp) != stamp && ++restless_looks_ < kMostRestlessLooks) return false;
  restless_looks_ = 0;
  return std::exchange(taken_, stamp) != stamp;
}

void WatchedFile::RequireRegular() const {
  struct stat status {};
  if (stat(path_.c_str(), &status) == 0 && !S_ISREG(status.st_mode)) {
    throw Error("{}: must be an ordinary file, so that it can be read again", path_);
  }
}

}  // namespace fxfix
