// What the kernel says of a host. Tests make up a host in a folder.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "host/base/values/time.hpp"

namespace fxfix {

struct Host {
  [[nodiscard]] static Host ThisOne();

  // Paths are absolute on that host. Whatever is not there is empty.
  [[nodiscard]] std::string Read(const std::string& path) const;
  [[nodiscard]] std::int64_t ReadNumber(const std::string& path) const;
  [[nodiscard]] std::vector<std::string> List(const std::string& folder) const;
  // The last part of what a link points to.
  [[nodiscard]] std::string Follow(const std::string& link) const;
  [[nodiscard]] bool Has(const std::string& path) const;

  std::string root;
  std::optional<Duration> clock_error;  // the kernel's estimate; none if nothing keeps the clock
  bool is_root = false;
};

}  // namespace fxfix
