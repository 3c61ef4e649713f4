// Reads what the kernel reports about a host. Tests fake a host in a folder.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "host/base/values/time.hpp"

namespace fxfix {

struct Host {
  [[nodiscard]] static Host Local();

  // Paths are absolute on that host. A missing file reads as empty.
  [[nodiscard]] std::string Read(const std::string& path) const;
  [[nodiscard]] std::int64_t ReadNumber(const std::string& path) const;
  [[nodiscard]] std::vector<std::string> List(const std::string& folder) const;
  // The last part of what a link points to.
  [[nodiscard]] std::string Follow(const std::string& link) const;
  [[nodiscard]] bool Has(const std::string& path) const;

  std::string root;
  std::optional<Duration>
      clock_error;  // the kernel's estimate; none if the clock is not synchronised
  bool is_root = false;
};

}  // namespace fxfix
