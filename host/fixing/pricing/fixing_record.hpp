// A fixing together with the inputs it was computed from.
#pragma once

#include <memory>
#include <span>
#include <vector>

#include "host/fixing/pricing/fixing.hpp"
#include "host/fixing/pricing/spot_rates.hpp"
#include "host/fixing/windows/evidence.hpp"
#include "host/fixing/windows/window_ticks.hpp"

namespace fxfix {

struct FixingInput {
  Evidence evidence;
  std::shared_ptr<const WindowTicks> ticks;
  std::optional<SpotRate> spot;

  [[nodiscard]] const SpotRate* Spot() const noexcept { return spot ? &*spot : nullptr; }
};

struct FixingRecord {
  Fixing fixing;
  std::vector<FixingInput> inputs;  // its own first, then a cross's legs
  const Rulebook* rules = nullptr;

  // The inputs whose trades and quotes decide the price: its own, or a cross's legs.
  [[nodiscard]] std::span<const FixingInput> Sources() const noexcept {
    return std::span(inputs).subspan(fixing.method == Method::kCross ? 1 : 0);
  }
};

}  // namespace fxfix
