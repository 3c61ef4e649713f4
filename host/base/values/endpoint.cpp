#include "host/base/values/endpoint.hpp"

#include <arpa/inet.h>
#include <fmt/core.h>

#include "host/base/values/text.hpp"

namespace fxfix {

std::optional<std::uint32_t> TryParseAddress(std::string_view text) {
  in_addr address{};
  if (inet_pton(AF_INET, std::string(text).c_str(), &address) != 1) return std::nullopt;
  return ntohl(address.s_addr);
}

std::optional<Endpoint> TryParseEndpoint(std::string_view text) {
  const auto address = TryParseAddress(TakeUntil(text, ':'));
  const std::uint16_t port = TryParseInteger<std::uint16_t>(text).value_or(0);
  if (!address || port == 0) return std::nullopt;
  return Endpoint{*address, port};
}

std::string FormatEndpoint(Endpoint endpoint) {
  const auto part = [&](unsigned shift) { return endpoint.address >> shift & 0xffU; };
  return fmt::format("{}.{}.{}.{}:{}", part(24), part(16), part(8), part(0), endpoint.port);
}

}  // namespace fxfix
