// What capture hands to the feed.
#pragma once

#include <cstdint>

#include "host/core/bytes.hpp"

namespace fxfix {

// An IPv4 address and a UDP port, in the host's byte order.
struct Endpoint {
  std::uint32_t address = 0;
  std::uint16_t port = 0;

  friend constexpr bool operator==(const Endpoint&, const Endpoint&) = default;
};

struct Datagram {
  Endpoint destination;
  Bytes payload;
  bool cut_short = false;  // the frame holds only the start of what was sent
};

}  // namespace fxfix
