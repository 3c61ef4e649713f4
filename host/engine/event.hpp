// Makes the 32-byte events that engines take, from the host's own types.
#pragma once

#include "host/market/events/trade.hpp"
#include "kernels/layout.hpp"

namespace fxfix {

[[nodiscard]] constexpr Event OpenEvent(Slot slot, Window window) noexcept {
  return {.time_ns = window.start.time_since_epoch().count(),
          .first = (window.end - window.start).count(),
          .slot = slot,
          .kind = EventKind::kOpen};
}

[[nodiscard]] constexpr Event TradeEvent(Slot slot, const Trade& trade) noexcept {
  return {.time_ns = trade.time.time_since_epoch().count(),
          .first = trade.price.billionths,
          .second = trade.size,
          .fills = trade.fills,
          .slot = slot,
          .kind = EventKind::kTrade};
}

[[nodiscard]] constexpr Event RetractEvent(Slot slot, const Trade& trade) noexcept {
  Event event = TradeEvent(slot, trade);
  event.kind = EventKind::kRetract;
  return event;
}

[[nodiscard]] constexpr Event QuoteEvent(Slot slot, Timestamp time, Quote quote) noexcept {
  return {.time_ns = time.time_since_epoch().count(),
          .first = quote.bid.billionths,
          .second = quote.ask.billionths,
          .slot = slot,
          .kind = EventKind::kQuote};
}

[[nodiscard]] constexpr Event ReadEvent(Slot slot, Timestamp as_of) noexcept {
  return {.time_ns = as_of.time_since_epoch().count(), .slot = slot, .kind = EventKind::kRead};
}

}  // namespace fxfix
