// Reads an input sequentially, unpacked, with only a little in memory.
#pragma once

#include <memory>
#include <vector>

#include "host/base/files/input.hpp"
#include "host/base/values/bytes.hpp"
#include "host/base/values/pin.hpp"
#include "host/base/values/progress.hpp"

namespace fxfix {

class ReadAhead;

// Which thread reads and unpacks a file. Callers that take turns want each piece in their own
// cache.
enum class ReadBy : std::uint8_t { kAnotherThread, kCaller };

// Any failure throws Error, with the input's name.
class InputStream {
 public:
  explicit InputStream(Input input, ReadBy read_by = ReadBy::kAnotherThread);
  ~InputStream();

  // The bytes not yet consumed: at least `least`, unless the input ends first. They stay valid
  // until the next Peek, even once consumed.
  [[nodiscard]] Bytes Peek(std::size_t least) {
    while (unread_.size() < least && !has_ended_) ReadMore();
    return unread_;
  }
  void Consume(std::size_t count) noexcept {
    unread_ = unread_.subspan(count);
    consumed_ += count;
  }

  // With ReadBy::kCaller, it keeps the bytes of the last Peek valid. No other thread may be using
  // the stream when it is let go.
  [[nodiscard]] const Pin& PinOfPeeked() const noexcept { return pin_; }

  [[nodiscard]] const std::string& Name() const noexcept { return input_.Name(); }
  [[nodiscard]] std::uint64_t Consumed() const noexcept { return consumed_; }
  [[nodiscard]] Progress Position() const noexcept {
    return {stored_bytes_, input_.TrySize().value_or(0)};
  }
  [[nodiscard]] bool IsPlainFile() const noexcept { return input_.IsPlainFile(); }
  [[nodiscard]] std::string Wrapping() const { return input_.Wrapping(); }
  // Whether the compressed data was truncated. Known once a Peek has returned too few bytes.
  [[nodiscard]] bool WasCut() const noexcept { return was_cut_; }

 private:
  void ReadMore();

  Input input_;
  std::unique_ptr<ReadAhead> pieces_;
  // For a record that is longer than a piece's headroom; null while there is none.
  std::shared_ptr<std::vector<std::byte>> joined_;
  Pin pin_;
  Bytes unread_;
  std::uint64_t consumed_ = 0;
  std::uint64_t stored_bytes_ = 0;
  bool has_ended_ = false;
  bool was_cut_ = false;
};

}  // namespace fxfix
