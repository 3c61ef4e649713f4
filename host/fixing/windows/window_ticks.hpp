// The trades and quotes behind one instrument's sums in one window.
#pragma once

#include <vector>

#include "host/base/values/text.hpp"
#include "host/engine/event.hpp"
#include "host/market/events/market_listener.hpp"

namespace fxfix {

enum class TradeFate : std::uint8_t {
  kCounted,
  kCancelled,
  kAdjusted,  // its adjustment is counted in its place
  kBefore,
  kAfter,
  kNoAggressor,
  kTooLate,
  kUnapplied,  // a correction that changed nothing
};
constexpr auto NamesOf(TradeFate /*unused*/) {
  return NameList("counted", "cancelled", "adjusted", "before", "after", "no-aggressor", "too-late",
                  "unapplied");
}

struct RecordedTrade {
  Trade trade;
  TradeId id = TradeId::kNone;
  TradeFate fate = TradeFate::kCounted;
};

struct TimedQuote {
  Timestamp time;
  Quote quote;  // empty while the book is unknown
};

struct WindowTicks {
  // A few trades outside the window are kept at each edge, to show where the edge fell.
  static constexpr Duration kMargin = std::chrono::seconds{5};
  static constexpr std::size_t kAtEachEdge = 3;
  // Ticks truncated at this limit no longer reproduce the sums, which `verify` reports.
  static constexpr std::size_t kMaxItems = std::size_t{1} << 23U;

  // A trade that is cancelled or adjusted must have been counted before.
  void Add(const RecordedTrade& recorded);
  void Add(const TimedQuote& top);

  // The engine events that reproduce the sums. The caller adds the read.
  [[nodiscard]] std::vector<Event> Events() const;

  Window window;  // as counted
  std::vector<RecordedTrade> trades;
  std::vector<TimedQuote> quotes;  // the one current at the start, then those in the window
  bool is_truncated = false;
};

}  // namespace fxfix
