// Reads an input in pieces that fit a core's cache. After the first few pieces of a file, a second
// thread reads and decompresses ahead.
//
// Mapping the file would save a copy, but under nested or shadow paging the first touch of a page
// costs several times as much as copying it.
#pragma once

#include <array>
#include <condition_variable>
#include <exception>
#include <mutex>
#include <thread>
#include <vector>

#include "host/base/files/byte_source.hpp"
#include "host/base/files/input.hpp"
#include "host/base/files/input_stream.hpp"

namespace fxfix {

class ReadAhead {
 public:
  // Free bytes before each piece, where the caller can put what is left of the previous one.
  static constexpr std::size_t kHeadroom = 16 << 10;

  struct Piece {
    std::byte* data = nullptr;
    ByteSource::ReadResult result;
    Pin pin;
  };

  // A pipe gets no thread, because the thread could block on it for ever.
  ReadAhead(const Input& input, ReadBy read_by)
      : source_(input.Open()),
        wants_worker_(input.TrySize() && read_by == ReadBy::kAnotherThread) {}
  ~ReadAhead();

  // The piece stays valid until the call after next or, with ReadBy::kCaller, for as long as its
  // pin is kept. Do not call again after an empty piece or an exception.
  [[nodiscard]] Piece Next();

 private:
  static constexpr std::size_t kPieceBytes = 256 << 10;
  static constexpr std::size_t kSlots = 8;

  using Memory = std::shared_ptr<std::byte[]>;  // NOLINT(*-avoid-c-arrays): a vector would zero it

  struct Slot {
    Memory memory;
    ByteSource::ReadResult result;
    std::exception_ptr failure;
  };

  void Fill(Slot& slot) noexcept;
  void Renew(Memory& memory);
  void TryStartWorker();
  void Work();

  std::unique_ptr<ByteSource> source_;
  bool wants_worker_;
  std::array<Slot, kSlots> slots_;
  std::vector<Memory> spare_;  // taken out of a slot while it was pinned

  std::mutex mutex_;
  std::condition_variable changed_;
  std::size_t taken_ = 0;  // pieces; the caller still holds the last two
  std::size_t filled_ = 0;
  bool is_stopping_ = false;
  std::thread worker_;
};

}  // namespace fxfix
