#include "host/market/mdp/snapshot.hpp"

#include <algorithm>

#include "host/market/mdp/reference_price.hpp"
#include "host/market/mdp/trading_status.hpp"

namespace fxfix {

Snapshot ReadSnapshot(const Message& message, Timestamp sent, std::size_t depth) noexcept {
  namespace fields = wire::snapshot;
  const std::uint64_t last_event =
      std::min(fields::kLastEvent.In(message.Block()), wire::kLatestTime);
  Snapshot snapshot{.last_packet = fields::kLastPacket.In(message.Block()),
                    .rpt_seq = fields::kRptSeq.In(message.Block()),
                    .sent = sent,
                    .last_event = Timestamp{Duration{static_cast<std::int64_t>(last_event)}}};
  snapshot.status = TryReadTradingStatus(fields::kTradingStatus.In(message.Block()));
  snapshot.book.Clear();
  const Group entries = message.FirstGroup();
  for (std::size_t i = 0; i < entries.Count(); ++i) {
    const std::byte* const entry = entries[i];
    const char type = fields::kType.In(entry);
    const Price price = message.PriceIn(entry, fields::kPrice);
    if (type != wire::book::kEmptyBook) {
      snapshot.book.Apply({price, 0, type, BookAction::kOverlay, fields::kLevel.In(entry)}, depth,
                          true);
    }
    auto reference = TryMakeReferencePrice(type, fields::kSettlementFlags.In(entry), price,
                                           fields::kDate.In(entry));
    if (reference && reference->date && !snapshot.prices.Full()) {
      reference->from_snapshot = true;
      snapshot.prices.Append(*reference);
    }
  }
  return snapshot;
}

}  // namespace fxfix
