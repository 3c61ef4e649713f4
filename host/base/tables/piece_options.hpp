// How long text is cut into pieces and shared among threads. Only tests need to choose.
#pragma once

#include <cstddef>
#include <optional>

namespace fxfix {

inline constexpr std::size_t kMaxLineBytes = 1 << 20;

struct PieceOptions {
  std::size_t bytes = kMaxLineBytes;
  std::optional<std::size_t> helpers{};  // as in PieceThreads
};

}  // namespace fxfix
