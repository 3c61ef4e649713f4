#include "sim/card/device_memory.hpp"

namespace fxfix::sim {

std::uint64_t DeviceMemory::Allocate(std::size_t size) {
  const std::uint64_t address = next_;
  next_ += (size / kPage + 2) * kPage;
  buffers_[address].assign(size, std::byte{0xa5});
  return address;
}

std::span<std::byte> DeviceMemory::At(std::uint64_t address, std::size_t size) {
  auto buffer = buffers_.upper_bound(address);
  if (buffer == buffers_.begin()) return {};
  --buffer;
  const std::uint64_t offset = address - buffer->first;
  if (offset > buffer->second.size() || size > buffer->second.size() - offset) return {};
  return std::span(buffer->second).subspan(offset, size);
}

}  // namespace fxfix::sim
