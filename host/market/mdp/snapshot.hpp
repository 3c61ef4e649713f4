// One instrument's state, as the snapshot feed gives it.
#pragma once

#include <cstdint>

#include "host/base/values/bounded_vector.hpp"
#include "host/market/events/market_listener.hpp"
#include "host/market/mdp/book.hpp"
#include "host/market/mdp/message.hpp"

namespace fxfix {

struct Snapshot {
  std::uint32_t last_packet = 0;  // the last incremental packet that it reflects
  std::uint32_t rpt_seq = 0;
  Timestamp sent;
  Timestamp last_event;  // that involved the instrument
  std::optional<TradingStatus> status;
  Book book;
  InlineVector<ReferencePrice, 4> prices;  // without their times
};

[[nodiscard]] Snapshot ReadSnapshot(const Message& message, Timestamp sent,
                                    std::size_t depth) noexcept;

}  // namespace fxfix
