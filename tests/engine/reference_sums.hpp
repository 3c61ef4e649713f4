// The reference for each sum, computed from the full list of a slot's events with unbounded
// integers.
#pragma once

#include <span>
#include <vector>

#include "kernels/layout.hpp"

namespace fxfix::test {

// The answer to each read. Where an answer has a fault, only its slot and faults mean anything.
[[nodiscard]] std::vector<SlotSums> ReferenceSums(std::span<const Event> events);

}  // namespace fxfix::test
