#include "host/live/desk.hpp"

#include <sys/stat.h>

#include "host/core/error.hpp"
#include "host/exercise/exercise.hpp"
#include "host/reference/position_files.hpp"

namespace fxfix {

WatchedFile::Stamp WatchedFile::Look() const {
  struct stat status {};
  if (stat(path_.c_str(), &status) != 0) return {};
  return {status.st_ino, status.st_size, status.st_ctim.tv_sec, status.st_ctim.tv_nsec};
}

bool WatchedFile::HasChanged() {
  const Stamp stamp = Look();
  return std::exchange(seen_, stamp) == stamp && std::exchange(taken_, stamp) != stamp;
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
