// What each sum means, worked out from the whole list of a slot's events with integers of any size.
#pragma once

#include <span>
#include <vector>

#include "kernels/layout.hpp"

namespace fxfix::test {

// The answer to each read. Where an answer has a fault, only its slot and faults mean anything.
[[nodiscard]] std::vector<SlotSums> PlainSums(std::span<const Event> events);

}  // namespace fxfix::test
