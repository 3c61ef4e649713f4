// The files that a desk changes while the appliance runs.
#pragma once

#include <string>
#include <tuple>
#include <vector>

#include "host/exercise/position.hpp"
#include "host/tables/csv_table.hpp"

namespace fxfix {

class WatchedFile {
 public:
  explicit WatchedFile(std::string path) : path_(std::move(path)), seen_(Look()), taken_(seen_) {}

  [[nodiscard]] const std::string& Path() const noexcept { return path_; }
  // True once a changed file has stayed the same from one call to the next, so that one half
  // written is not read.
  [[nodiscard]] bool HasChanged();

 private:
  // The inode, the size and the time of the last change; zeros if there is no such file.
  using Stamp = std::tuple<std::uint64_t, std::int64_t, std::int64_t, std::int64_t>;
  [[nodiscard]] Stamp Look() const;

  std::string path_;
  Stamp seen_;
  Stamp taken_;
};

struct CheckedPortfolio {
  Portfolio portfolio;
  std::vector<std::pair<Date, Symbol>> needed;  // the fixings that it expires against
};

// Throws Error for each row that could stop the decisions later, when there is no time to mend it.
[[nodiscard]] CheckedPortfolio ReadCheckedPortfolio(const std::string& path,
                                                    const Spelling& spelling,
                                                    const Calendar& calendar);

}  // namespace fxfix
