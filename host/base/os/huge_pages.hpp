// Huge pages for memory that may grow fast: one page fault then replaces 512.
#pragma once

#include <sys/mman.h>

#include <cstddef>
#include <memory>

namespace fxfix {

// The start keeps small pages, so that light use takes little memory. The kernel may ignore the
// request.
inline void PreferHugePages(void* memory, std::size_t bytes) noexcept {
  constexpr std::size_t kSmallPart = 256 << 10;
  constexpr std::size_t kHugePage = 2 << 20;
  if (bytes <= kSmallPart) return;
  void* start = static_cast<std::byte*>(memory) + kSmallPart;
  bytes -= kSmallPart;
  if (std::align(kHugePage, kHugePage, start, bytes) != nullptr)
    madvise(start, bytes / kHugePage * kHugePage, MADV_HUGEPAGE);
}

}  // namespace fxfix
