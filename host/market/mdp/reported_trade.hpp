// Reads one entry of a trade message.
#pragma once

#include "host/market/events/market_listener.hpp"
#include "host/market/mdp/message.hpp"
#include "host/rules/feed_reading.hpp"

namespace fxfix {

struct ReportedTrade {
  ReportedTrade(const Message& message, const std::byte* entry, Timestamp time) noexcept {
    const wire::trade::Tail& tail = message.TradeTail();
    const std::int32_t orders = wire::trade::kOrders.In(entry);
    action = tail.action.In(entry);
    has_aggressor = tail.aggressor.In(entry) != 0;
    trade = {
        .time = time,
        .price = message.PriceIn(entry, wire::trade::kPrice),
        .size = wire::trade::kSize.In(entry),
        .fills = orders <= 0 || orders == wire::kNullInt32 ? 0 : orders - (has_aggressor ? 1 : 0)};
    if (message.Version() >= tail.id_since_version &&
        message.FirstGroup().EntryLength() >= tail.id.End())
      id = TradeId{tail.id.In(entry)};
  }

  [[nodiscard]] bool IsNew() const noexcept { return action == wire::trade::kNew; }
  [[nodiscard]] bool Counts(const FeedReading& reading) const noexcept {
    return reading.trades_without_aggressor || has_aggressor;
  }
  [[nodiscard]] Correction AsCorrection() const noexcept {
    return {action == wire::trade::kCancel ? Correction::Kind::kCancel : Correction::Kind::kAdjust,
            id, trade};
  }

  Trade trade;
  TradeId id = TradeId::kNone;
  std::uint8_t action = 0;
  bool has_aggressor = false;
};

}  // namespace fxfix
