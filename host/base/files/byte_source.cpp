#include "host/base/files/byte_source.hpp"

#include <unistd.h>

#include <array>
#include <utility>

#include "host/base/values/error.hpp"

namespace fxfix {

ByteSource::ByteSource(const Input& input) : input_(input) {
  if (input.TrySize()) file_.emplace(input.Name());
  std::array<std::byte, Decompressor::kMagicBytes> start{};
  while (offset_ < start.size() && ReadStored(std::span(start).subspan(offset_)) != 0) {
  }
  try {
    decompressor_ = Decompressor::For(Bytes(start).first(std::exchange(offset_, 0)));
  } catch (const Error& error) {
    throw Error("{}: {}", input.Name(), error.what());
  }
  if (decompressor_) compressed_.resize(128 << 10);
}

std::size_t ByteSource::ReadStored(std::span<std::byte> into) {
  const ssize_t count =
      file_ ? pread(file_->Descriptor(), into.data(), into.size(), static_cast<off_t>(offset_))
            : static_cast<ssize_t>(input_.ReadAt(offset_, into));
  if (count < 0) throw Error("{}: {}", input_.Name(), LastSystemError());
  offset_ += static_cast<std::uint64_t>(count);
  return static_cast<std::size_t>(count);
}

ByteSource::ReadResult ByteSource::Read(std::span<std::byte> into) {
  if (!decompressor_) {
    const std::size_t size = ReadStored(into);
    if (!file_) bounds_.CheckPadding(input_.Name(), TextOf(into.first(size)));
    return {size, offset_};
  }
  const std::uint64_t start = offset_ - unused_.size();
  std::span<std::byte> room = into;
  for (bool has_more = true; has_more && room.size() == into.size();) {
    if (unused_.empty()) unused_ = Bytes(compressed_).first(ReadStored(compressed_));
    has_more = !unused_.empty();
    try {
      decompressor_->Decompress(unused_, room);
    } catch (const Error& error) {
      throw Error("{}: after byte {}: {}", input_.Name(), offset_ - unused_.size(), error.what());
    }
  }
  const std::size_t size = into.size() - room.size();
  const std::uint64_t end = offset_ - unused_.size();
  bounds_.CheckExpansion(input_.Name(), end - start, size);
  bounds_.CheckPadding(input_.Name(), TextOf(into.first(size)));
  return {size, end, size == 0 && !decompressor_->IsAtFrameEnd()};
}

}  // namespace fxfix
