// The name and password for TCP replay. No message or log ever holds them.
#pragma once

#include <optional>
#include <string>

namespace fxfix {

struct Credentials {
  std::string user;
  std::string password;

  // For text from the server, which may echo them.
  [[nodiscard]] std::string Redact(std::string text) const;
};

// From a file of two lines, or with no path from FXFIX_REPLAY_USER and FXFIX_REPLAY_PASSWORD.
// Throws Error.
[[nodiscard]] Credentials LoadCredentials(const std::optional<std::string>& path);

}  // namespace fxfix
