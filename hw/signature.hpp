// The signatures in a receipt. fxfix_signature.sv computes the same.
#pragma once

#include <bit>
#include <cstring>
#include <span>

#include "hw/card_layout.hpp"

namespace fxfix::card {

// Of whole beats.
[[nodiscard]] inline std::uint64_t SignatureOf(std::span<const std::byte> beats) noexcept {
  constexpr std::uint64_t kFeedback = 0x1b;
  std::uint64_t signature = 0;
  for (std::size_t at = 0; at < beats.size(); at += sizeof(Beat)) {
    Beat beat{};
    std::memcpy(beat.data(), &beats[at], sizeof beat);
    signature = (signature << 1U) ^ ((signature >> 63U) * kFeedback) ^ beat[0] ^
                std::rotl(beat[1], 13) ^ std::rotl(beat[2], 29) ^ std::rotl(beat[3], 47);
  }
  return signature;
}

}  // namespace fxfix::card
