// How much is journalled, and for how long it is kept.
#pragma once

#include <string>

#include "host/base/values/time.hpp"

namespace fxfix {

struct JournalOptions {
  std::string folder;
  Duration lead = std::chrono::minutes{5};  // for the snapshot feed to come round
  Duration tail = std::chrono::minutes{5};  // for CME's own price
  Duration kept_for = std::chrono::days{30};
  std::uint64_t most_bytes = std::uint64_t{4} << 30U;
};

}  // namespace fxfix
