#include "host/live/desk.hpp"

#include <sys/stat.h>

#include "host/core/error.hpp"
#include "host/exercise/exercise.hpp"
#include "host/reference/position_files.hpp"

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

CheckedPortfolio ReadCheckedPortfolio(const std::string& path, const Spelling& spelling,
                                      const Calendar& calendar) {
  CheckedPortfolio checked{ReadPositions(path, spelling), {}};
  const Portfolio& portfolio = checked.portfolio;
  Resolver resolver(calendar);
  for (const Position& position : portfolio.positions) {
    const Future& future = position.IsOption()
                               ? *resolver.ExpiryWithUnderlying(portfolio, position).product->future
                               : resolver.FutureOf(portfolio, position);
    if (position.strike && future.near)
      CheckScale(portfolio, position, Symbol(future.root), *future.near);
  }
  checked.needed = FixingsNeeded(portfolio, calendar);
  return checked;
}

}  // namespace fxfix
