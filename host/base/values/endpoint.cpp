#include "host/base/values/endpoint.hpp"

#include <arpa/inet.h>
#include <fmt/core.h>

#include <charconv>

namespace fxfix {

std::optional<std::uint32_t> TryParseAddress(std::string_view text) {
  in_addr address{};
  if (inet_pton(AF_INET, std::string(text).c_str(), &address) != 1) return std::nullopt;
  return ntohl(address.s_addr);
}

std::optional<Endpoint> TryParseEndpoint(std::string_view text) {
  const std::size_t colon = text.find(':');
  if (colon == std::string_view::npos) return std::nullopt;
  const auto address = TryParseAddress(text.substr(0, colon));
  std::uint16_t port = 0;
  const char* const end = text.data() + text.size();
  const char* const parsed = std::from_chars(text.data() + colon + 1, end, port).ptr;
  if (!address || parsed != end || port == 0) return std::nullopt;
  return Endpoint{*address, port};
}

std::string FormatEndpoint(Endpoint endpoint) {
  const auto part = [&](unsigned shift) { return endpoint.address >> shift & 0xffU; };
  return fmt::format("{}.{}.{}.{}:{}", part(24), part(16), part(8), part(0), endpoint.port);
}

}  // namespace fxfix
