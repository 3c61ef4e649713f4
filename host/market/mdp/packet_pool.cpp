#include "host/market/mdp/packet_pool.hpp"

#include <algorithm>

namespace fxfix {

PacketPool::SizeClass::SizeClass(std::size_t buffer_size, std::size_t buffer_count)
    : size(buffer_size),
      count(buffer_count),
      memory(
          std::make_unique_for_overwrite<std::byte[]>(size * count)),  // NOLINT(*-avoid-c-arrays)
      freed(count) {}

// The exchange's packets fit an Ethernet frame, but UDP allows 64 KiB.
PacketPool::PacketPool(std::size_t capacity) : standard_(1'472, capacity), jumbo_(65'536, 32) {}

std::optional<Bytes> PacketPool::TryCopy(Bytes bytes) noexcept {
  SizeClass& size_class = SizeClassFor(bytes);
  FXFIX_ASSERT(bytes.size() <= size_class.size);
  std::size_t index = size_class.used;
  if (!size_class.freed.empty()) {
    index = size_class.freed.back();
    size_class.freed.Resize(size_class.freed.size() - 1);
  } else if (size_class.used < size_class.count) {
    ++size_class.used;
  } else {
    return std::nullopt;
  }
  std::byte* const copy = size_class.memory.get() + index * size_class.size;
  std::copy(bytes.begin(), bytes.end(), copy);
  return Bytes{copy, bytes.size()};
}

void PacketPool::Release(Bytes copy) noexcept {
  SizeClass& size_class = SizeClassFor(copy);
  size_class.freed.Append(static_cast<std::size_t>(copy.data() - size_class.memory.get()) /
                          size_class.size);
}

}  // namespace fxfix
