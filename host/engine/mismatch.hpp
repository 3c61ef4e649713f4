// Two answers to one read that should have been the same.
#pragma once

#include <string>

#include "kernels/layout.hpp"

namespace fxfix {

struct Mismatch {
  SlotSums primary;
  SlotSums second;
};

// "slot 3: volume is 80 against 81"
[[nodiscard]] std::string Describe(const Mismatch& mismatch);

}  // namespace fxfix
