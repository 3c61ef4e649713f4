// An input from front to back, unpacked if it is gzip or zstd, with only a small part in memory.
// A plain file is not copied at all.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "host/core/progress.hpp"
#include "host/input/input.hpp"
#include "host/input/mapped_file.hpp"
#include "host/input/unpacker.hpp"

namespace fxfix {

// Whatever goes wrong throws Error, with the input's name.
class InputStream {
 public:
  explicit InputStream(Input input);

  // The bytes not yet consumed: at least that many, unless the input ends first. Valid until the
  // next Peek, even once they are consumed.
  [[nodiscard]] Bytes Peek(std::size_t least);
  void Consume(std::size_t count) noexcept {
    unread_ = unread_.subspan(count);
    consumed_ += count;
  }

  [[nodiscard]] const std::string& Name() const noexcept { return input_.Name(); }
  [[nodiscard]] std::uint64_t Consumed() const noexcept { return consumed_; }
  [[nodiscard]] Progress Position() const noexcept;
  [[nodiscard]] bool IsPlainFile() const noexcept { return mapping_ && !unpacker_; }
  // Known once a Peek has fallen short: the packed data stopped in the middle.
  [[nodiscard]] bool WasCut() const noexcept {
    return has_ended_ && unpacker_ && !unpacker_->IsAtAnEnd();
  }

 private:
  // False at the end of the input.
  bool ReadRaw(std::size_t least);
  void Fill(std::span<std::byte>& room);

  Input input_;
  std::optional<MappedFile> mapping_;
  std::vector<std::byte> piped_;
  Bytes raw_;  // as stored, and not yet unpacked
  std::uint64_t raw_read_ = 0;
  std::unique_ptr<Unpacker> unpacker_;
  std::vector<std::byte> buffer_;
  Bytes unread_;
  std::uint64_t consumed_ = 0;
  bool has_ended_ = false;
};

}  // namespace fxfix
