// Random assignment: draws lots without replacement.
#pragma once

#include <cstdint>
#include <vector>

#include "host/base/values/random.hpp"

namespace fxfix {

// How many of `count` lots fall to each holder, when every lot held is as likely as any other.
// The holdings must add up to at least `count`.
[[nodiscard]] std::vector<std::int64_t> DrawLots(const std::vector<std::int64_t>& holdings,
                                                 std::int64_t count, Random& random);

}  // namespace fxfix
