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
  // Of the trades outside the window, a few at each edge are kept, to show where it cut.
  static constexpr Duration kMargin = std::chrono::seconds{5};
  static constexpr std::size_t kAtEachEdge = 3;
  // A trail that is cut here no longer gives its sums, which `verify` then says.
  static constexpr std::size_t kMaxItems = std::size_t{1} << 23U;

  // A trade that is cancelled or adjusted must have been counted before.
  void Add(const RecordedTrade& recorded);
  void Add(const TimedQuote& top);

  // What gives the sums again, but for the read.
  [[nodiscard]] std::vector<Event> Events() const;

  Window window;  // as counted
  std::vector<RecordedTrade> trades;
  std::vector<TimedQuote> quotes;  // the one that stood at the start, and those within
};

}  // namespace fxfix
