// Undoes gzip and zstd, a piece at a time.
#pragma once

#include <memory>

#include "host/base/values/bytes.hpp"

namespace fxfix {

class Unpacker {
 public:
  static constexpr std::size_t kMagicBytes = 6;

  // Null for bytes that are not packed. Throws Error, with no file's name, for another packing.
  [[nodiscard]] static std::unique_ptr<Unpacker> For(Bytes start);

  Unpacker() = default;
  Unpacker(const Unpacker&) = delete;
  Unpacker& operator=(const Unpacker&) = delete;
  virtual ~Unpacker() = default;

  // Shortens each by what it has used. Throws Error, with no file's name, if the data is damaged.
  virtual void Unpack(Bytes& from, std::span<std::byte>& to) = 0;
  // If the data ends here, it has not been cut short.
  [[nodiscard]] bool IsAtAnEnd() const noexcept { return is_at_an_end_; }

 protected:
  void SetAtAnEnd(bool is_at_an_end) noexcept { is_at_an_end_ = is_at_an_end; }

 private:
  bool is_at_an_end_ = false;
};

}  // namespace fxfix
