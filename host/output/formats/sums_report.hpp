// Formats an engine's sums as a record.
#pragma once

#include "host/output/formats/record.hpp"
#include "kernels/layout.hpp"

namespace fxfix {

[[nodiscard]] inline Record SumsRecord(const SlotSums& sums) {
  return {{"notional", Decimal(sums.notional, 0)},
          {"twice_mid_by_time", Decimal(sums.twice_mid_by_time, 0)},
          {"twice_mid_by_quote", Decimal(sums.twice_mid_by_quote, 0)},
          {"twice_mid_by_second", Decimal(sums.twice_mid_by_second, 0)},
          {"volume", sums.volume},
          {"trades", sums.trades},
          {"fills", sums.fills},
          {"quoted_ns", sums.quoted_ns},
          {"quotes", sums.quotes},
          {"seconds", sums.seconds},
          {"faults", sums.faults}};
}

}  // namespace fxfix
