// The kernel's arithmetic in C++.
#pragma once

#include <array>

#include "host/engine/engine.hpp"

namespace fxfix {

class CpuEngine final : public Engine {
 public:
  void Process(std::span<const Event> events, std::span<SlotSums> results) noexcept override;

 private:
  struct Position {
    std::int64_t offset_ns = 0;  // from the window's start, clipped to the window
    bool inside = false;
  };

  struct StandingQuote {
    Int128 twice_mid = 0;
    Position since;
    bool two_sided = false;
  };

  struct SlotState {
    SlotSums sums;
    StandingQuote quote;
    std::int64_t start_ns = 0;
    std::int64_t length_ns = 0;

    [[nodiscard]] Position Place(std::int64_t time_ns) const noexcept;
  };

  static void AddQuote(const StandingQuote& quote, std::int64_t until_ns, SlotSums& sums) noexcept;

  std::array<SlotState, kSlotCount> slots_{};
};

}  // namespace fxfix
