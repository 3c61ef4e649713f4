// Cuts a fuzzer's input into pieces.
#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "host/base/values/bytes.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size);

namespace fxfix::test {

// A piece is a control byte, a two-byte length, and that many bytes. Each is copied, so that the
// sanitizer sees any read beyond it.
template <typename Visit>
void ForEachPiece(const std::uint8_t* data, std::size_t size, Visit visit) {
  constexpr std::size_t kHeader = 3;
  for (Bytes rest = std::as_bytes(std::span(data, size)); rest.size() >= kHeader;) {
    const std::size_t length =
        std::min<std::size_t>(Load<std::uint16_t>(&rest[1]), rest.size() - kHeader);
    const Bytes piece = rest.subspan(kHeader, length);
    const std::vector<std::byte> copy(piece.begin(), piece.end());
    visit(Load<std::uint8_t>(rest.data()), Bytes(copy));
    rest = rest.subspan(kHeader + length);
  }
}

}  // namespace fxfix::test
