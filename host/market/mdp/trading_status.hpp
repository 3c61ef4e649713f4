// The exchange's SecurityTradingStatus, which status messages and snapshots encode alike.
#pragma once

#include <optional>

#include "host/market/events/market_listener.hpp"

namespace fxfix {

// Nothing for a value that reports no change, or that is unknown.
[[nodiscard]] constexpr std::optional<TradingStatus> TryReadTradingStatus(unsigned value) noexcept {
  switch (value) {
    case 2:
      return TradingStatus::kHalted;
    case 17:
      return TradingStatus::kOpen;
    case 4:   // close
    case 15:  // new price indication, the end of the pre-open
    case 18:  // not available
    case 21:  // pre-open
    case 26:  // post-close
      return TradingStatus::kNotOpen;
    default:
      return std::nullopt;
  }
}

// A status message without a security id names a group, and perhaps one product in it. Where a
// definition gives no group, the group is taken to be the product's code, as it is for the majors.
[[nodiscard]] inline bool IsInGroup(const Instrument& instrument, Symbol group,
                                    Symbol asset) noexcept {
  const auto name = ContractName::TryParse(instrument.symbol.View());
  const Symbol product = name ? Symbol(name->root) : Symbol();
  if (instrument.group == Symbol()) return name && product == (asset != Symbol() ? asset : group);
  return instrument.group == group && instrument.symbol.View().starts_with(asset.View());
}

}  // namespace fxfix
