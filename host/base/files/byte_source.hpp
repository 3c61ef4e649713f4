// The bytes of an input, unpacked if it is gzip or zstd.
#pragma once

#include <vector>

#include "host/base/files/file.hpp"
#include "host/base/files/input.hpp"
#include "host/base/files/unpacker.hpp"

namespace fxfix {

// Whatever goes wrong throws Error, with the input's name.
class ByteSource {
 public:
  struct Reading {
    std::size_t size = 0;            // zero at the end
    std::uint64_t stored_bytes = 0;  // of the input itself, so far
    bool was_cut = false;            // the packed data stopped in the middle
  };

  explicit ByteSource(const Input& input);

  [[nodiscard]] bool IsPlainFile() const noexcept { return file_ && !unpacker_; }
  [[nodiscard]] Reading Read(std::span<std::byte> into);

 private:
  [[nodiscard]] std::size_t ReadStored(std::span<std::byte> into);

  const Input& input_;
  std::optional<InputFile> file_;  // none for a pipe
  std::uint64_t offset_ = 0;
  std::unique_ptr<Unpacker> unpacker_;
  std::vector<std::byte> packed_;
  Bytes unused_;  // of those
};

}  // namespace fxfix
