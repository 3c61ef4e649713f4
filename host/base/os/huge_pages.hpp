// For memory that may grow fast: one page fault then serves for 512.
#pragma once

#include <cstddef>

namespace fxfix {

// Its start keeps small pages, so that a little use stays little. It is only advice.
void PreferHugePages(void* memory, std::size_t bytes) noexcept;

}  // namespace fxfix
