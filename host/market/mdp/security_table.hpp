// What is known of each security id on the feed, found in one probe.
#pragma once

#include <cstdint>
#include <vector>

#include "host/market/events/market_listener.hpp"

namespace fxfix {

class SecurityTable {
 public:
  enum class State : std::uint8_t { kFree, kUndefined, kUndefinedAndTraded, kIgnored, kWatched };

  struct Cell {
    SecurityId id{};
    InstrumentIndex instrument_index{};
    State state = State::kFree;

    [[nodiscard]] bool IsUndefined() const noexcept {
      return state == State::kUndefined || state == State::kUndefinedAndTraded;
    }
  };

  // Nearly every id has its cell here.
  [[nodiscard]] const Cell& FirstCellFor(SecurityId id) const noexcept {
    return cells_[FirstPlaceOf(id)];
  }

  // The id's cell, or the free cell that it would get.
  [[nodiscard]] Cell& Find(SecurityId id) noexcept {
    std::size_t index = FirstPlaceOf(id);
    while (cells_[index].id != id && cells_[index].state != State::kFree) [[unlikely]] {
        index = (index + 1) % kSize;
      }
    return cells_[index];
  }

  // Claims the free cell that Find returned. The last cells are reserved for watched instruments.
  [[nodiscard]] bool TryClaim(Cell& cell, SecurityId id, State state) noexcept {
    if (used_ >= (state == State::kWatched ? kSize / 8 * 7 : kSize / 2)) {
      overflowed_ = overflowed_ || state != State::kIgnored;
      return false;
    }
    ++used_;
    cell = {.id = id, .state = state};
    return true;
  }

  // If so, an id without a cell may have been seen all the same.
  [[nodiscard]] bool HasOverflowed() const noexcept { return overflowed_; }
  [[nodiscard]] const std::vector<Cell>& Cells() const noexcept { return cells_; }

 private:
  static constexpr unsigned kSizeLog2 = 17;
  static constexpr std::size_t kSize = std::size_t{1} << kSizeLog2;

  [[nodiscard]] static std::size_t FirstPlaceOf(SecurityId id) noexcept {
    return (static_cast<std::uint32_t>(id) * 0x9e37'79b1U) >> (32 - kSizeLog2);
  }

  std::vector<Cell> cells_{kSize};
  std::size_t used_ = 0;
  bool overflowed_ = false;
};

}  // namespace fxfix
