// The card's own memory. Nothing gets there from the host, or back, unless it is copied.
#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <span>
#include <vector>

namespace fxfix::sim {

class DeviceMemory {
 public:
  // Above 4 GiB, so that the upper half of an address matters.
  static constexpr std::uint64_t kBase = 0x40'0000'0000;
  static constexpr std::uint64_t kSize = std::uint64_t{16} << 30U;
  static constexpr std::size_t kPage = 4'096;

  // The buffer is page-aligned, holds no zeros, and is followed by an unmapped page.
  [[nodiscard]] std::uint64_t Allocate(std::size_t size);
  // The next buffer goes there, which may be outside the bank.
  void MoveTo(std::uint64_t page) noexcept { next_ = page; }
  void Free(std::uint64_t address) { buffers_.erase(address); }
  // Empty unless all of it lies in one buffer.
  [[nodiscard]] std::span<std::byte> At(std::uint64_t address, std::size_t size);

 private:
  std::map<std::uint64_t, std::vector<std::byte>> buffers_;
  std::uint64_t next_ = kBase;
};

}  // namespace fxfix::sim
