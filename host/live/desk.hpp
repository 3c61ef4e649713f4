// The files that a desk changes while the appliance runs.
#pragma once

#include <string>
#include <vector>

#include "host/exercise/position.hpp"
#include "host/tables/csv_table.hpp"

namespace fxfix {

class WatchedFile {
 public:
  explicit WatchedFile(std::string path) : path_(std::move(path)), seen_(Look()), taken_(seen_) {}

  [[nodiscard]] const std::string& Path() const noexcept { return path_; }
  // A file written in place may be half written, so it counts once it has stayed the same from one
  // call to the next, or has kept changing for several.
  [[nodiscard]] bool HasChanged();
  // Another file has taken its name, which happens all at once.
  [[nodiscard]] bool WasReplaced();
  // Throws Error if reading it could block.
  void RequireRegular() const;

 private:
  struct Stamp {
    std::uint64_t inode = 0;  // zero if there is no such file
    std::int64_t size = 0;
    Duration changed{};

    friend bool operator==(const Stamp&, const Stamp&) = default;
  };
  [[nodiscard]] Stamp Look() const;

  std::string path_;
  Stamp seen_;
  Stamp taken_;
  int restless_looks_ = 0;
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
