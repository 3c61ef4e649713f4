// The journal's options: how much is recorded, and for how long it is kept.
#pragma once

#include <string>

#include "host/base/values/time.hpp"

namespace fxfix {

struct JournalOptions {
  std::string folder;
  Duration lead = std::chrono::minutes{5};  // for a full cycle of the snapshot feed
  Duration tail = std::chrono::minutes{5};  // for CME's own price
  Duration kept_for = std::chrono::days{30};
  std::uint64_t max_bytes = std::uint64_t{4} << 30U;
  std::size_t ring_bytes = 4 << 20;  // for the packets that wait to be written
};

}  // namespace fxfix
