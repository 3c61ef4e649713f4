// An input in pieces that fit a core's cache. Once a reader is well into a file, a second core
// reads and unpacks the pieces ahead of it.
//
// Mapping the file would spare a copy, but under nested or shadow paging the first touch of a page
// costs several times what copying it does.
#pragma once

#include <array>
#include <condition_variable>
#include <exception>
#include <mutex>
#include <thread>

#include "host/base/files/byte_source.hpp"

namespace fxfix {

class ReadAhead {
 public:
  // So many bytes before each piece are the reader's, for what it has left of the last one.
  static constexpr std::size_t kHeadroom = 16 << 10;

  struct Piece {
    std::byte* data = nullptr;
    ByteSource::Reading reading;
  };

  // A pipe gets no thread, which could be left waiting on it for ever.
  explicit ReadAhead(const Input& input) : source_(input), is_file_(input.TrySize()) {}
  ReadAhead(const ReadAhead&) = delete;
  ReadAhead& operator=(const ReadAhead&) = delete;
  ~ReadAhead();

  [[nodiscard]] bool IsPlainFile() const noexcept { return source_.IsPlainFile(); }
  // It stays valid until the call after next. Not to be called after an empty one, or a throw.
  [[nodiscard]] Piece Next();

 private:
  static constexpr std::size_t kPieceBytes = 256 << 10;
  static constexpr std::size_t kSlots = 8;

  struct Slot {
    std::unique_ptr<std::byte[]> memory;  // NOLINT(*-avoid-c-arrays): a vector would zero it
    ByteSource::Reading reading;
    std::exception_ptr failure;
  };

  void Fill(Slot& slot) noexcept;
  void TryStartWorker();
  void Work();

  ByteSource source_;
  bool is_file_;
  std::array<Slot, kSlots> slots_;

  std::mutex mutex_;
  std::condition_variable changed_;
  std::size_t taken_ = 0;  // pieces, of which the reader has the last two
  std::size_t filled_ = 0;
  bool is_stopping_ = false;
  std::thread worker_;
};

}  // namespace fxfix
