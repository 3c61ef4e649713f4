#include "host/base/files/input_bounds.hpp"

#include <algorithm>

#include "host/base/values/error.hpp"

namespace fxfix {

void InputBounds::CheckExpansion(const std::string& name, std::uint64_t stored,
                                 std::size_t unpacked) {
  allowance_ +=
      static_cast<std::int64_t>(stored) * kMaxExpansion - static_cast<std::int64_t>(unpacked);
  allowance_ = std::min(allowance_, kGraceBytes);
  if (allowance_ >= 0) return;
  throw Error(
      "{}: over {} MiB of it unpack to more than {} times their size, which market data does not; "
      "if the file is valid, unpack it first",
      name, kGraceBytes >> 20U, kMaxExpansion);
}

void InputBounds::CheckPadding(const std::string& name, std::string_view piece) {
  const auto is_padding = [](char byte) {
    return static_cast<unsigned char>(byte) <= ' ' || byte == ',' || byte == ';' || byte == '|';
  };
  padding_ = std::all_of(piece.begin(), piece.end(), is_padding) ? padding_ + std::ssize(piece) : 0;
  if (padding_ <= kMaxPaddingBytes) return;
  throw Error("{}: it holds over {} MiB of nothing but zeros, blanks or delimiters; cut them off",
              name, kMaxPaddingBytes >> 20U);
}

}  // namespace fxfix
