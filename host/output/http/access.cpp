#include "host/output/http/access.hpp"

#include <algorithm>
#include <boost/beast/core/detail/base64.hpp>

#include "host/base/tables/text_file.hpp"
#include "host/base/values/error.hpp"
#include "host/base/values/text.hpp"

namespace fxfix {
namespace {

// Blocks DNS rebinding: another site's page can reach this port only under its own host name.
bool IsOurHost(std::string_view header, const std::vector<std::string>& hosts) {
  const std::size_t colon = header.rfind(':');
  if (colon != std::string_view::npos && TryParseInteger<std::uint16_t>(header.substr(colon + 1)))
    header = header.substr(0, colon);
  const std::string name = ToUpper(header);
  return name == "LOCALHOST" || name == "[::1]" || TryParseAddress(name) ||
         std::any_of(hosts.begin(), hosts.end(),
                     [&](const std::string& host) { return ToUpper(host) == name; });
}

// A program sends it as a bearer token, and a browser as the password of any user.
std::string TokenIn(std::string_view authorization) {
  namespace base64 = boost::beast::detail::base64;
  const std::size_t space = std::min(authorization.find(' '), authorization.size());
  const std::string scheme = ToUpper(authorization.substr(0, space));
  const std::string_view value = Trim(authorization.substr(space));
  if (scheme != "BASIC") return std::string(scheme == "BEARER" ? value : "");
  std::string decoded(value.size(), '\0');
  decoded.resize(base64::decode(decoded.data(), value.data(), value.size()).first);
  return decoded.substr(std::min(decoded.find(':'), decoded.size() - 1) + 1);
}

// A constant-time comparison.
bool IsSameSecret(std::string_view given, std::string_view secret) noexcept {
  std::size_t difference = given.size() ^ secret.size();
  for (std::size_t i = 0; i < given.size(); ++i)
    difference |= static_cast<unsigned char>(given[i] ^ secret[i % secret.size()]);
  return difference == 0;
}

}  // namespace

std::string ReadToken(const std::string& path) {
  constexpr std::size_t kMaxBytes = 1'024;
  std::string token(Trim(ReadTextFile(path, kMaxBytes)));
  const auto is_plain = [](char character) { return character > ' ' && character <= '~'; };
  if (token.size() < AccessRules::kMinTokenLength ||
      !std::all_of(token.begin(), token.end(), is_plain)) {
    throw Error(
        "{}: must hold one word of at least {} ASCII characters, such as `openssl rand -hex 16` "
        "gives",
        path, AccessRules::kMinTokenLength);
  }
  return token;
}

std::optional<HttpReply> TryRefuse(const HttpRequest& request, const AccessRules& rules) {
  if (!IsOurHost(request.host, rules.hosts))
    return PlainReply(403, "this host name is not among `hosts` under [http]");
  if (rules.token && !IsSameSecret(TokenIn(request.authorization), *rules.token)) {
    HttpReply reply = PlainReply(401, "give the token as a bearer token, or as the password");
    reply.headers.emplace_back("WWW-Authenticate", "Basic realm=\"fxfix\"");
    return reply;
  }
  if (request.method == "GET" || request.method == "HEAD") return std::nullopt;
  HttpReply reply = PlainReply(405, "this server is read-only");
  reply.headers.emplace_back("Allow", "GET, HEAD");
  return reply;
}

HttpReply PlainReply(int status, std::string text) {
  return {.status = status,
          .write = [text = std::move(text)](const Output& output) { output(text + "\n"); }};
}

}  // namespace fxfix
