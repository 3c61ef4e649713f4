// The exchange's fixing and settlement prices, which daily statistics and snapshots encode alike.
#pragma once

#include <optional>

#include "host/market/events/market_listener.hpp"
#include "host/market/mdp/message.hpp"
#include "host/market/mdp/wire.hpp"

namespace fxfix {

// Nothing for any other statistic. The caller sets the times.
[[nodiscard]] inline std::optional<ReferencePrice> TryMakeReferencePrice(
    char type, std::uint8_t settlement_flags, Price price, std::uint16_t epoch_days) noexcept {
  namespace values = wire::statistic;
  using Kind = ReferencePrice::Kind;
  const bool is_settlement =
      type == values::kSettlement && (settlement_flags & values::kIntradayFlag) == 0;
  if (price.IsNone() || !(is_settlement || type == values::kFixing)) return std::nullopt;

  ReferencePrice made{.price = price};
  if (is_settlement) {
    made.kind = (settlement_flags & values::kFinalFlag) != 0 ? Kind::kFinalSettlement
                                                             : Kind::kPreliminarySettlement;
    made.is_rounded = (settlement_flags & values::kRoundedFlag) != 0;
  }
  if (epoch_days != wire::kNullDate) made.date = Date{std::chrono::days{epoch_days}};
  return made;
}

// From an entry of daily statistics.
[[nodiscard]] inline std::optional<ReferencePrice> TryReadReferencePrice(const Message& message,
                                                                         const std::byte* entry,
                                                                         Timestamp sent) noexcept {
  namespace fields = wire::statistic;
  const bool is_deleted = fields::kAction.In(entry) == fields::kDelete;
  auto price = TryMakeReferencePrice(fields::kType.In(entry), fields::kSettlementFlags.In(entry),
                                     is_deleted ? Price{0} : message.PriceIn(entry, fields::kPrice),
                                     fields::kDate.In(entry));
  if (!price || (is_deleted && price->kind == ReferencePrice::Kind::kPreliminarySettlement))
    return std::nullopt;
  price->is_withdrawn = is_deleted;
  price->time = message.Time();
  price->sent = sent;
  return price;
}

}  // namespace fxfix
