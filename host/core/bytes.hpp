// Unaligned loads from a buffer. The caller has checked the bounds.
#pragma once

#include <cstddef>
#include <cstdint>
#include <cstring>
#include <span>

namespace fxfix {

using Bytes = std::span<const std::byte>;

// In the host's order, which is little-endian.
template <typename T>
[[nodiscard]] inline T Load(const std::byte* from) noexcept {
  T value;
  std::memcpy(&value, from, sizeof value);
  return value;
}

[[nodiscard]] inline std::uint16_t LoadBig16(const std::byte* from) noexcept {
  return __builtin_bswap16(Load<std::uint16_t>(from));
}

[[nodiscard]] inline std::uint32_t LoadBig32(const std::byte* from) noexcept {
  return __builtin_bswap32(Load<std::uint32_t>(from));
}

}  // namespace fxfix
