// Huge pages for memory that may grow fast: one page fault then replaces 512.
#pragma once

#include <cstddef>

namespace fxfix {

// The start keeps small pages, so that light use takes little memory. The kernel may ignore the
// request.
void PreferHugePages(void* memory, std::size_t bytes) noexcept;

}  // namespace fxfix
