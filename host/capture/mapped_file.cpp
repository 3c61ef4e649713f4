#include "host/capture/mapped_file.hpp"

#include <sys/mman.h>

#include <algorithm>

#include "host/core/error.hpp"
#include "host/core/file.hpp"

namespace fxfix {

MappedFile::MappedFile(const std::string& path) {
  const InputFile file(path);
  const auto size = file.TrySize();
  if (!size) throw Error("{}: a capture must be an ordinary file, not a pipe or a device", path);
  if (*size == 0) return;
  void* const data = mmap(nullptr, *size, PROT_READ, MAP_PRIVATE, file.Descriptor(), 0);
  if (data == MAP_FAILED) throw Error("{}: {}", path, LastSystemError());
  data_ = static_cast<std::byte*>(data);
  size_ = *size;
}

MappedFile::~MappedFile() {
  if (data_ != nullptr) munmap(data_, size_);
}

// Both calls are hints, so a kernel that refuses one only makes the reading slower.
void MappedFile::Slide(std::size_t offset) noexcept {
  const std::size_t behind = offset / kStride * kStride;
  if (behind > released_until_) {
    madvise(data_ + released_until_, behind - released_until_, MADV_DONTNEED);
    released_until_ = behind;
  }
  const std::size_t ahead = std::max(mapped_until_, behind);
  if (ahead < size_) madvise(data_ + ahead, std::min(kStride, size_ - ahead), MADV_POPULATE_READ);
  mapped_until_ = ahead + kStride;
}

}  // namespace fxfix
