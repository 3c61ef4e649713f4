// Detects changes to a file that a desk edits while the appliance runs. The path may name a sheet
// or a member.
#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "host/base/os/descriptor.hpp"
#include "host/base/values/time.hpp"

namespace fxfix {

class WatchedFile {
 public:
  explicit WatchedFile(std::string path) : path_(std::move(path)), seen_(ReadStamp()) {
    Take(seen_);
  }

  [[nodiscard]] const std::string& Path() const noexcept { return path_; }
  // A file written in place may be half written, so it counts once it has stayed the same from one
  // call to the next, or has kept changing for several.
  [[nodiscard]] bool HasChanged();
  // True if another file was renamed over it, which is atomic.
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
  [[nodiscard]] Stamp ReadStamp() const;
  void Take(const Stamp& stamp);

  std::string path_;
  Stamp seen_;
  Stamp taken_;
  std::optional<Descriptor> held_;  // the taken file, so that no later one gets its inode's number
  int unstable_polls_ = 0;
};

}  // namespace fxfix
