#include "host/input/input_stream.hpp"

#include <algorithm>
#include <cstring>
#include <utility>

#include "host/core/error.hpp"

namespace fxfix {
namespace {

constexpr std::size_t kPiece = 256 << 10;  // fits a core's cache

}  // namespace

InputStream::InputStream(Input input) : input_(std::move(input)) {
  if (input_.TrySize()) {
    raw_ = mapping_.emplace(Name()).Contents();
    raw_read_ = raw_.size();
  } else {
    piped_.resize(kPiece);
    ReadRaw(Unpacker::kMagicBytes);
  }
  try {
    unpacker_ = Unpacker::For(raw_);
  } catch (const Error& error) {
    throw Error("{}: {}", Name(), error.what());
  }
  if (IsPlainFile()) unread_ = std::exchange(raw_, {});
}

bool InputStream::ReadRaw(std::size_t least) {
  if (mapping_) return false;
  std::size_t size = 0;
  for (std::size_t count = 1; size < least && count != 0; size += count) {
    count = input_.ReadAt(raw_read_ + size, std::span(piped_).subspan(size));
  }
  raw_ = Bytes(piped_).first(size);
  raw_read_ += size;
  return size != 0;
}

void InputStream::Fill(std::span<std::byte>& room) {
  const bool has_raw = !raw_.empty() || ReadRaw(1);
  const std::size_t before = room.size();
  if (unpacker_) {
    try {
      unpacker_->Unpack(raw_, room);
    } catch (const Error& error) {
      throw Error("{}: after byte {}: {}", Name(), raw_read_ - raw_.size(), error.what());
    }
  } else {
    const std::size_t count = std::min(raw_.size(), room.size());
    std::copy_n(raw_.begin(), count, room.begin());
    raw_ = raw_.subspan(count);
    room = room.subspan(count);
  }
  has_ended_ = !has_raw && room.size() == before;
}

Bytes InputStream::Peek(std::size_t least) {
  if (mapping_) mapping_->AdvanceTo(Position().done_bytes);
  if (IsPlainFile() || unread_.size() >= least || has_ended_) return unread_;

  std::size_t size = unread_.size();
  if (size != 0) std::memmove(buffer_.data(), unread_.data(), size);
  while (size < least && !has_ended_) {
    // It grows with what really comes, and not with what a damaged length claims.
    if (buffer_.size() - size < kPiece / 2) buffer_.resize(size + std::max(kPiece, size));
    std::span<std::byte> room = std::span(buffer_).subspan(size);
    Fill(room);
    size = buffer_.size() - room.size();
  }
  return unread_ = Bytes(buffer_).first(size);
}

Progress InputStream::Position() const noexcept {
  return {IsPlainFile() ? consumed_ : raw_read_ - raw_.size(), input_.TrySize().value_or(0)};
}

}  // namespace fxfix
