#include "host/base/os/huge_pages.hpp"

#include <sys/mman.h>

#include <memory>

namespace fxfix {

void PreferHugePages(void* memory, std::size_t bytes) noexcept {
  constexpr std::size_t kSmallPart = 256 << 10;
  constexpr std::size_t kHugePage = 2 << 20;
  if (bytes <= kSmallPart) return;
  void* start = static_cast<std::byte*>(memory) + kSmallPart;
  bytes -= kSmallPart;
  if (std::align(kHugePage, kHugePage, start, bytes) != nullptr)
    madvise(start, bytes / kHugePage * kHugePage, MADV_HUGEPAGE);
}

}  // namespace fxfix
