// Makes one window's evidence from what the tick files have kept of it, through any engine.
#pragma once

#include "host/engine/engine.hpp"
#include "host/fixing/pricing/fixing_record.hpp"
#include "host/market/ticks/window_filter.hpp"

namespace fxfix {

struct Weighed {
  Evidence evidence;
  WindowTicks ticks;
};

// `defined` is the instrument's definition, if there is one. Throws Error if a price is on another
// scale, or needs a definition that is missing.
[[nodiscard]] Weighed WeighTicks(const FixingPlan& plan,
                                 const std::vector<const SievedFile*>& files,
                                 const std::optional<Instrument>& defined, const Schedule& schedule,
                                 Engine& engine);

// In conventional billionths.
[[nodiscard]] Price ConventionalPrice(Price price, const SievedFile& file, Symbol symbol,
                                      const std::optional<Instrument>& defined);

}  // namespace fxfix
