// Streaming decompression of gzip and zstd.
#pragma once

#include <memory>

#include "host/base/values/bytes.hpp"
#include "host/base/values/interface.hpp"

namespace fxfix {

class Decompressor : public Interface {
 public:
  static constexpr std::size_t kMagicBytes = 6;

  // Null if the bytes are not compressed. Throws Error, without a file name, for an unsupported
  // format.
  [[nodiscard]] static std::unique_ptr<Decompressor> For(Bytes start);

  // Advances both spans past the bytes used. Throws Error, without a file name, if the data is
  // damaged.
  virtual void Decompress(Bytes& from, std::span<std::byte>& to) = 0;
  // True if the data may end here without being truncated.
  [[nodiscard]] bool IsAtFrameEnd() const noexcept { return is_at_frame_end_; }

 protected:
  void SetAtFrameEnd(bool is_at_frame_end) noexcept { is_at_frame_end_ = is_at_frame_end; }

 private:
  bool is_at_frame_end_ = false;
};

}  // namespace fxfix
