#include "host/market/tcp_replay/credentials.hpp"

#include <algorithm>
#include <cstdlib>

#include "host/base/files/file.hpp"
#include "host/base/values/error.hpp"
#include "host/base/values/text.hpp"

namespace fxfix {
namespace {

// A control character would end the FIX field early.
bool IsUsable(std::string_view text) {
  return !text.empty() && std::all_of(text.begin(), text.end(),
                                      [](char letter) { return letter >= ' ' && letter <= '~'; });
}

std::string FromEnvironment(const char* name) {
  const char* const value = secure_getenv(name);
  if (value == nullptr || !IsUsable(value)) {
    throw Error("TCP replay needs a credentials file, or else {} set to printable ASCII", name);
  }
  return value;
}

}  // namespace

std::string Credentials::Redact(std::string text) const {
  for (const std::string& secret : {password, user}) {
    constexpr std::string_view kMask = "***";
    for (std::size_t at = text.find(secret); !secret.empty() && at != std::string::npos;
         at = text.find(secret, at + kMask.size())) {
      text.replace(at, secret.size(), kMask);
    }
  }
  return text;
}

Credentials LoadCredentials(const std::optional<std::string>& path) {
  if (!path)
    return {FromEnvironment("FXFIX_REPLAY_USER"), FromEnvironment("FXFIX_REPLAY_PASSWORD")};

  constexpr std::size_t kMaxBytes = 1'024;
  constexpr std::string_view kByteOrderMark = "\xef\xbb\xbf";
  const std::string contents = InputFile(*path).ReadAll(kMaxBytes);
  std::string_view text = contents;
  if (text.starts_with(kByteOrderMark)) text.remove_prefix(kByteOrderMark.size());
  const std::string_view user = TakeUntil(text, '\n');
  Credentials credentials{std::string(Trim(user)), std::string(Trim(text))};
  if (!IsUsable(credentials.user) || !IsUsable(credentials.password)) {
    throw Error("{}: must be two lines of printable ASCII: the user name, then the password",
                *path);
  }
  return credentials;
}

}  // namespace fxfix
