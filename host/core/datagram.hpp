// What capture hands to the feed.
#pragma once

#include "host/core/bytes.hpp"
#include "host/core/endpoint.hpp"

namespace fxfix {

struct Datagram {
  Endpoint destination;
  Bytes payload;
  bool cut_short = false;  // the frame holds only the start of what was sent
};

}  // namespace fxfix
