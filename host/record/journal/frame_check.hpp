// Ethernet's check sequence, at the end of each journal frame. After a power loss the end of a
// packet may read as zeros, and still parse as a valid packet with different content.
#pragma once

#include <zlib.h>

#include <vector>

#include "host/base/values/bytes.hpp"

namespace fxfix {

[[nodiscard]] inline std::uint32_t CheckSequenceOf(Bytes frame) noexcept {
  return static_cast<std::uint32_t>(
      crc32_z(0, reinterpret_cast<const Bytef*>(frame.data()), frame.size()));
}

[[nodiscard]] inline std::vector<std::byte> WithCheckSequence(std::vector<std::byte> frame) {
  const std::uint32_t check = CheckSequenceOf(frame);
  frame.resize(frame.size() + sizeof check);
  std::memcpy(&frame[frame.size() - sizeof check], &check, sizeof check);
  return frame;
}

[[nodiscard]] inline bool PassesCheck(Bytes frame) noexcept {
  constexpr std::size_t kSize = sizeof(std::uint32_t);
  return frame.size() > kSize && CheckSequenceOf(frame.first(frame.size() - kSize)) ==
                                     Load<std::uint32_t>(frame.last(kSize).data());
}

}  // namespace fxfix
