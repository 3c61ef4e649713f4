// The one exception family. A message names the file, the place and the cause.
#pragma once

#include <fmt/core.h>

#include <stdexcept>
#include <utility>

namespace fxfix {

class Error : public std::runtime_error {
 public:
  template <typename... Args>
  explicit Error(fmt::format_string<Args...> format, Args&&... args)
      : std::runtime_error(fmt::format(format, std::forward<Args>(args)...)) {}
};

// The command line is wrong, as opposed to a file that it names.
class UsageError : public Error {
 public:
  using Error::Error;
};

}  // namespace fxfix
