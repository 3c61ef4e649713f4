// The bytes of an input, decompressed if it is gzip or zstd.
#pragma once

#include <vector>

#include "host/base/files/decompressor.hpp"
#include "host/base/files/file.hpp"
#include "host/base/files/input.hpp"
#include "host/base/files/input_bounds.hpp"

namespace fxfix {

// Any failure throws Error, with the input's name.
class ByteSource {
 public:
  struct ReadResult {
    std::size_t size = 0;            // zero at the end
    std::uint64_t stored_bytes = 0;  // read from the input so far, before decompression
    bool was_cut = false;            // the compressed data was truncated
  };

  explicit ByteSource(const Input& input);

  [[nodiscard]] bool IsPlainFile() const noexcept { return file_ && !decompressor_; }
  [[nodiscard]] ReadResult Read(std::span<std::byte> into);

 private:
  [[nodiscard]] std::size_t ReadStored(std::span<std::byte> into);

  const Input& input_;
  std::optional<InputFile> file_;  // none for a pipe
  std::uint64_t offset_ = 0;
  std::unique_ptr<Decompressor> decompressor_;
  std::vector<std::byte> compressed_;
  InputBounds bounds_;
  Bytes unused_;  // the rest of `compressed_`
};

}  // namespace fxfix
