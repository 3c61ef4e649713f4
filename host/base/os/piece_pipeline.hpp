// Spreads the work on a long input over cores, a piece at a time, and keeps the pieces in order.
#pragma once

#include <array>
#include <cstddef>
#include <functional>
#include <optional>

namespace fxfix {

// Nothing is gained beyond this, because only one thread can use the pieces.
inline constexpr std::size_t kMaxPieceHelpers = 3;
inline constexpr std::size_t kMaxPieceSlots = kMaxPieceHelpers + 3;

struct PieceThreads {
  // Beside the caller's. By default, one for each core that no other pipeline is using.
  std::optional<std::size_t> helpers;
  // Then only the caller takes pieces, because a helper that waits for ever could not be stopped.
  bool may_block = false;
};

// Each step gets the slot that holds its piece. What `take` or `prepare` throws is thrown in place
// of that piece's `use`, so errors come in the order that one thread would give.
template <typename Slot>
struct PieceSteps {
  std::function<bool(Slot)> take;     // one at a time, on any thread; false at the end
  std::function<void(Slot)> prepare;  // several at a time
  std::function<bool(Slot)> use;      // in order, on the caller's thread; false to stop
};

// The slots are numbers below kMaxPieceSlots.
void PassPieces(const PieceSteps<std::size_t>& steps, PieceThreads threads);

// The same on two threads that take turns, for pieces that cost more to move between cores than
// what `use` keeps. A thread does every step of the piece that it has taken, in slot 0 or 1, so
// `use` runs on either. `take` must not block for ever.
void PassPiecesInTurns(const PieceSteps<std::size_t>& steps);

// Each slot starts as a copy of `blank`, and keeps its memory from one piece to the next.
template <typename Work>
void PassPieces(const Work& blank, const PieceSteps<Work&>& steps, PieceThreads threads) {
  std::array<std::optional<Work>, kMaxPieceSlots> slots;
  const auto take = [&](std::size_t slot) {
    return steps.take(slots[slot] ? *slots[slot] : slots[slot].emplace(blank));
  };
  PassPieces({take, [&](std::size_t slot) { steps.prepare(*slots[slot]); },
              [&](std::size_t slot) { return steps.use(*slots[slot]); }},
             threads);
}

}  // namespace fxfix
