// What capture hands to the feed.
#pragma once

#include "host/base/values/bytes.hpp"
#include "host/base/values/endpoint.hpp"
#include "host/market/capture/checksum.hpp"

namespace fxfix {

struct Datagram {
  Endpoint destination;
  Bytes payload;
  bool cut_short = false;  // the frame holds only the start of what was sent
  Checksum checksum = Checksum::kAbsent;
  WordSum header_sum = 0;  // while it is kUnverified: the share of all but the payload
};

}  // namespace fxfix
