// What capture hands to the feed.
#pragma once

#include "host/base/values/bytes.hpp"
#include "host/base/values/endpoint.hpp"

namespace fxfix {

struct Datagram {
  Endpoint destination;
  Bytes payload;
  bool cut_short = false;  // the frame holds only the start of what was sent
};

}  // namespace fxfix
