// Access control for the HTTP server: allowed host names and the token.
#pragma once

#include "host/output/http/http.hpp"

namespace fxfix {

struct AccessRules {
  static constexpr std::size_t kMinTokenLength = 16;

  std::vector<std::string> hosts;  // names besides localhost; an address is always allowed
  std::optional<std::string> token;
};

// Reads the file's one line. Throws Error if it is too short to be safe.
[[nodiscard]] std::string ReadToken(const std::string& path);

// Nothing if the request may be answered.
[[nodiscard]] std::optional<HttpReply> TryRefuse(const HttpRequest& request,
                                                 const AccessRules& rules);

[[nodiscard]] HttpReply PlainReply(int status, std::string text);

}  // namespace fxfix
