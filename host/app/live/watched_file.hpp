// A file that a desk changes while the appliance runs.
#pragma once

#include <cstdint>
#include <string>

#include "host/base/values/time.hpp"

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

}  // namespace fxfix
