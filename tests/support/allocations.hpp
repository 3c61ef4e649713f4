// Counts this thread's heap allocations.
#pragma once

#include <cstdint>

namespace fxfix::test {

[[nodiscard]] std::uint64_t AllocationsSoFar() noexcept;

}  // namespace fxfix::test
