#include "host/market/mdp/packet_pool.hpp"

#include <algorithm>

namespace fxfix {

PacketPool::Shelf::Shelf(std::size_t buffer_size, std::size_t buffer_count)
    : size(buffer_size),
      count(buffer_count),
      memory(
          std::make_unique_for_overwrite<std::byte[]>(size * count)),  // NOLINT(*-avoid-c-arrays)
      freed(count) {}

// The exchange's packets fit an Ethernet frame, but UDP allows 64 KiB.
PacketPool::PacketPool(std::size_t capacity) : usual_(1'472, capacity), jumbo_(65'536, 32) {}

std::optional<Bytes> PacketPool::TryCopy(Bytes bytes) noexcept {
  Shelf& shelf = ShelfFor(bytes);
  FXFIX_ASSERT(bytes.size() <= shelf.size);
  std::size_t index = shelf.used;
  if (!shelf.freed.empty()) {
    index = shelf.freed.back();
    shelf.freed.Resize(shelf.freed.size() - 1);
  } else if (shelf.used < shelf.count) {
    ++shelf.used;
  } else {
    return std::nullopt;
  }
  std::byte* const copy = shelf.memory.get() + index * shelf.size;
  std::copy(bytes.begin(), bytes.end(), copy);
  return Bytes{copy, bytes.size()};
}

void PacketPool::Release(Bytes copy) noexcept {
  Shelf& shelf = ShelfFor(copy);
  shelf.freed.Append(static_cast<std::size_t>(copy.data() - shelf.memory.get()) / shelf.size);
}

}  // namespace fxfix
