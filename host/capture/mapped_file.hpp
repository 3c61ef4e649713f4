// A file in memory, read from front to back with only a small part of it resident.
#pragma once

#include <cstddef>
#include <string>

#include "host/core/bytes.hpp"

namespace fxfix {

class MappedFile {
 public:
  // Throws Error unless `path` is an ordinary file that can be read.
  explicit MappedFile(const std::string& path);
  MappedFile(const MappedFile&) = delete;
  MappedFile& operator=(const MappedFile&) = delete;
  ~MappedFile();

  [[nodiscard]] Bytes Contents() const noexcept { return {data_, size_}; }

  // Says where the reader is: pages ahead are mapped in one call, and those behind are let go.
  // All of the contents stay readable.
  void AdvanceTo(std::size_t offset) noexcept {
    if (offset + kStride / 2 >= mapped_until_) Slide(offset);
  }

 private:
  static constexpr std::size_t kStride = std::size_t{2} << 20U;

  void Slide(std::size_t offset) noexcept;

  std::byte* data_ = nullptr;
  std::size_t size_ = 0;
  std::size_t released_until_ = 0;
  std::size_t mapped_until_ = 0;
};

}  // namespace fxfix
