#include "host/engine/mismatch.hpp"

#include <fmt/core.h>

#include <vector>

#include "host/base/values/decimal.hpp"
#include "host/base/values/text.hpp"

namespace fxfix {

std::string Describe(const Mismatch& mismatch) {
  std::vector<std::string> differences;
  const auto compare = [&]<typename Field>(std::string_view name, Field SlotSums::*field) {
    const auto primary = static_cast<Int128>(mismatch.primary.*field);
    const auto second = static_cast<Int128>(mismatch.second.*field);
    if (primary != second)
      differences.push_back(fmt::format("{} is {} against {}", name, primary, second));
  };
  compare("notional", &SlotSums::notional);
  compare("twice_mid_by_time", &SlotSums::twice_mid_by_time);
  compare("twice_mid_by_quote", &SlotSums::twice_mid_by_quote);
  compare("twice_mid_by_second", &SlotSums::twice_mid_by_second);
  compare("volume", &SlotSums::volume);
  compare("trades", &SlotSums::trades);
  compare("fills", &SlotSums::fills);
  compare("quoted_ns", &SlotSums::quoted_ns);
  compare("quotes", &SlotSums::quotes);
  compare("seconds", &SlotSums::seconds);
  compare("slot", &SlotSums::slot);
  compare("faults", &SlotSums::faults);
  if (mismatch.primary.reserved != mismatch.second.reserved) {
    differences.emplace_back("the reserved bytes differ");
  }
  return fmt::format("slot {}: {}", static_cast<int>(mismatch.primary.slot),
                     Join(differences, ", "));
}

}  // namespace fxfix
