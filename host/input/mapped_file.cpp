#include "host/input/mapped_file.hpp"

#include <sys/mman.h>

#include <algorithm>

#include "host/core/error.hpp"
#include "host/core/file.hpp"

namespace fxfix {

MappedFile::MappedFile(const std::string& path) {
  const InputFile file(path);
  const auto size = file.TrySize();
  if (!size) throw Error("{}: this is no ordinary file", path);
  if (*size == 0) return;
  void* const data = mmap(nullptr, *size, PROT_READ, MAP_PRIVATE, file.Descriptor(), 0);
  if (data == MAP_FAILED) throw Error("{}: {}", path, LastSystemError());
  data_ = static_cast<std::byte*>(data);
  size_ = *size;
}

MappedFile::~MappedFile() {
  Dismiss();
  if (data_ != nullptr) munmap(data_, size_);
}

void MappedFile::Tell(std::size_t offset) {
  told_stride_ = offset / kStride;
  if (offset == size_) {
    // A replay may go on to thousands of other files, so nothing of this one is kept.
    Dismiss();
    Advise(0, told_stride_ + 1, MADV_DONTNEED);
    return;
  }
  reader_stride_.store(told_stride_, std::memory_order_relaxed);
  reader_stride_.notify_one();
  if (!tender_.joinable()) tender_ = std::thread(&MappedFile::Tend, this);
}

void MappedFile::Dismiss() noexcept {
  reader_stride_.store(kDone, std::memory_order_relaxed);
  reader_stride_.notify_one();
  if (tender_.joinable()) tender_.join();
}

void MappedFile::Tend() noexcept {
  constexpr std::size_t kStridesAhead = 3;
  std::size_t mapped = 0;
  std::size_t released = 0;
  for (std::size_t at = reader_stride_.load(std::memory_order_relaxed); at != kDone;
       at = reader_stride_.load(std::memory_order_relaxed)) {
    Advise(std::max(mapped, at), at + kStridesAhead, MADV_POPULATE_READ);
    Advise(released, at, MADV_DONTNEED);
    mapped = at + kStridesAhead;
    released = at;
    reader_stride_.wait(at, std::memory_order_relaxed);
  }
}

// Advice is a hint, so a kernel that refuses it only makes the reading slower.
void MappedFile::Advise(std::size_t first_stride, std::size_t end_stride, int advice) noexcept {
  const std::size_t from = first_stride * kStride;
  const std::size_t to = std::min(end_stride * kStride, size_);
  if (from < to) madvise(data_ + from, to - from, advice);
}

}  // namespace fxfix
