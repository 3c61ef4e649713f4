// A file in memory, read from front to back with only a small part of it resident.
#pragma once

#include <atomic>
#include <cstddef>
#include <string>
#include <thread>

#include "host/core/bytes.hpp"

namespace fxfix {

// Mapping a page and letting it go cost about as much as decoding it. So once a reader is well into
// the file, a second thread maps the pages ahead of it and releases those behind.
class MappedFile {
 public:
  // Throws Error unless `path` is an ordinary file that can be read.
  explicit MappedFile(const std::string& path);
  MappedFile(const MappedFile&) = delete;
  MappedFile& operator=(const MappedFile&) = delete;
  ~MappedFile();

  [[nodiscard]] Bytes Contents() const noexcept { return {data_, size_}; }

  // Says where the reader is. All of the contents stay readable.
  void AdvanceTo(std::size_t offset) {
    if (offset / kStride != told_stride_ || offset == size_) Tell(offset);
  }

 private:
  static constexpr std::size_t kStride = std::size_t{4} << 20U;
  static constexpr std::size_t kDone = ~std::size_t{0};

  void Tell(std::size_t offset);
  void Dismiss() noexcept;
  void Tend() noexcept;
  void Advise(std::size_t first_stride, std::size_t end_stride, int advice) noexcept;

  std::byte* data_ = nullptr;
  std::size_t size_ = 0;
  std::size_t told_stride_ = 0;
  std::atomic<std::size_t> reader_stride_ = 0;  // only a hint, so it orders nothing
  std::thread tender_;
};

}  // namespace fxfix
