// Unaligned loads from a buffer. The caller has checked the bounds.
#pragma once

#include <cstddef>
#include <cstdint>
#include <cstring>
#include <span>
#include <string_view>

namespace fxfix {

using Bytes = std::span<const std::byte>;

[[nodiscard]] inline std::string_view TextOf(Bytes bytes) noexcept {
  return {reinterpret_cast<const char*>(bytes.data()), bytes.size()};
}

// In the host's order, which is little-endian.
template <typename T>
[[nodiscard]] inline T Load(const std::byte* from) noexcept {
  T value;
  std::memcpy(static_cast<void*>(&value), from, sizeof value);
  return value;
}

[[nodiscard]] inline std::uint16_t LoadBig16(const std::byte* from) noexcept {
  return __builtin_bswap16(Load<std::uint16_t>(from));
}

[[nodiscard]] inline std::uint32_t LoadBig32(const std::byte* from) noexcept {
  return __builtin_bswap32(Load<std::uint32_t>(from));
}

inline void StoreBig16(std::byte* to, std::size_t value) noexcept {
  to[0] = static_cast<std::byte>(value >> 8U);
  to[1] = static_cast<std::byte>(value);
}

inline void StoreBig32(std::byte* to, std::uint32_t value) noexcept {
  StoreBig16(to, value >> 16U);
  StoreBig16(to + 2, value);
}

}  // namespace fxfix
