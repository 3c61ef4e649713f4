#include "host/fixing/windows/window_ticks.hpp"

#include <algorithm>
#include <tuple>

namespace fxfix {
namespace {

void Retract(std::vector<RecordedTrade>& trades, const RecordedTrade& recorded) {
  const auto fields = [](const Trade& trade) {
    return std::tie(trade.time, trade.price, trade.size, trade.fills);
  };
  const auto found = std::find_if(trades.rbegin(), trades.rend(), [&](const RecordedTrade& other) {
    return other.fate == TradeFate::kCounted && other.id == recorded.id &&
           fields(other.trade) == fields(recorded.trade);
  });
  if (found != trades.rend()) found->fate = recorded.fate;
}

// Keeps the last few trades before the start, and the first few after the end.
void AddAtEdge(std::vector<RecordedTrade>& trades, const RecordedTrade& recorded) {
  const auto is_alike = [&](const RecordedTrade& other) { return other.fate == recorded.fate; };
  const auto first_other = std::find_if_not(trades.rbegin(), trades.rend(), is_alike);
  if (first_other - trades.rbegin() == WindowTicks::kAtEachEdge) {
    if (recorded.fate == TradeFate::kAfter) return;
    trades.erase(first_other.base());
  }
  trades.push_back(recorded);
}

}  // namespace

void WindowTicks::Add(const RecordedTrade& recorded) {
  const Timestamp time = recorded.trade.time;
  if (recorded.fate == TradeFate::kCancelled || recorded.fate == TradeFate::kAdjusted) {
    return Retract(trades, recorded);
  }
  if (trades.size() == kMaxItems) {
    is_truncated = true;
    return;
  }
  if (window.Contains(time) || recorded.fate == TradeFate::kUnapplied) {
    trades.push_back(recorded);
  } else if (Window{window.start - kMargin, window.end + kMargin}.Contains(time)) {
    AddAtEdge(trades, {recorded.trade, recorded.id,
                       time < window.start ? TradeFate::kBefore : TradeFate::kAfter});
  }
}

void WindowTicks::Add(const TimedQuote& top) {
  if (top.time < window.start) quotes.clear();
  if (top.time >= window.end) return;
  if (quotes.size() == kMaxItems) {
    is_truncated = true;
  } else {
    quotes.push_back(top);
  }
}

std::vector<Event> WindowTicks::Events() const {
  std::vector<Event> events{OpenEvent({}, window)};
  for (const RecordedTrade& recorded : trades) {
    if (recorded.fate == TradeFate::kCounted) events.push_back(TradeEvent({}, recorded.trade));
  }
  for (const TimedQuote& top : quotes) events.push_back(QuoteEvent({}, top.time, top.quote));
  return events;
}

}  // namespace fxfix
