#include "host/base/files/byte_source.hpp"

#include <unistd.h>

#include <array>
#include <utility>

#include "host/base/values/error.hpp"

namespace fxfix {

ByteSource::ByteSource(const Input& input) : input_(input) {
  if (input.TrySize()) file_.emplace(input.Name());
  std::array<std::byte, Unpacker::kMagicBytes> start{};
  while (offset_ < start.size() && ReadStored(std::span(start).subspan(offset_)) != 0) {
  }
  try {
    unpacker_ = Unpacker::For(Bytes(start).first(std::exchange(offset_, 0)));
  } catch (const Error& error) {
    throw Error("{}: {}", input.Name(), error.what());
  }
  if (unpacker_) packed_.resize(128 << 10);
}

std::size_t ByteSource::ReadStored(std::span<std::byte> into) {
  const ssize_t count =
      file_ ? pread(file_->Descriptor(), into.data(), into.size(), static_cast<off_t>(offset_))
            : static_cast<ssize_t>(input_.ReadAt(offset_, into));
  if (count < 0) throw Error("{}: {}", input_.Name(), LastSystemError());
  offset_ += static_cast<std::uint64_t>(count);
  return static_cast<std::size_t>(count);
}

ByteSource::Reading ByteSource::Read(std::span<std::byte> into) {
  if (!unpacker_) {
    const std::size_t size = ReadStored(into);
    return {size, offset_};
  }
  std::span<std::byte> room = into;
  for (bool has_more = true; has_more && room.size() == into.size();) {
    if (unused_.empty()) unused_ = Bytes(packed_).first(ReadStored(packed_));
    has_more = !unused_.empty();
    try {
      unpacker_->Unpack(unused_, room);
    } catch (const Error& error) {
      throw Error("{}: after byte {}: {}", input_.Name(), offset_ - unused_.size(), error.what());
    }
  }
  const std::size_t size = into.size() - room.size();
  return {size, offset_ - unused_.size(), size == 0 && !unpacker_->IsAtAnEnd()};
}

}  // namespace fxfix
