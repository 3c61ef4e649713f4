// IPv4 addresses and ports, in the host's byte order.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace fxfix {

struct Endpoint {
  std::uint32_t address = 0;
  std::uint16_t port = 0;

  [[nodiscard]] constexpr bool IsMulticast() const noexcept { return address >> 28U == 0xe; }
  [[nodiscard]] constexpr bool IsLoopback() const noexcept { return address >> 24U == 127; }
  friend constexpr bool operator==(const Endpoint&, const Endpoint&) = default;
};

// Numeric addresses only: an appliance must not wait for a name server.
[[nodiscard]] std::optional<std::uint32_t> TryParseAddress(std::string_view text);
// 192.0.2.1:9000
[[nodiscard]] std::optional<Endpoint> TryParseEndpoint(std::string_view text);
[[nodiscard]] std::string FormatEndpoint(Endpoint endpoint);

}  // namespace fxfix
