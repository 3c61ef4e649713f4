#include "host/fixing/windows/window_ticks.hpp"

#include <algorithm>
#include <tuple>

namespace fxfix {
namespace {

void Retract(std::vector<RecordedTrade>& trades, const RecordedTrade& noted) {
  const auto fields = [](const Trade& trade) {
    return std::tie(trade.time, trade.price, trade.size, trade.fills);
  };
  const auto found = std::find_if(trades.rbegin(), trades.rend(), [&](const RecordedTrade& other) {
    return other.fate == TradeFate::kCounted && other.id == noted.id &&
           fields(other.trade) == fields(noted.trade);
  });
  if (found != trades.rend()) found->fate = noted.fate;
}

// The last ones before the start, and the first ones after the end.
void AddAtEdge(std::vector<RecordedTrade>& trades, const RecordedTrade& noted) {
  const auto is_alike = [&](const RecordedTrade& other) { return other.fate == noted.fate; };
  const auto first_other = std::find_if_not(trades.rbegin(), trades.rend(), is_alike);
  if (first_other - trades.rbegin() == WindowTicks::kAtEachEdge) {
    if (noted.fate == TradeFate::kAfter) return;
    trades.erase(first_other.base());
  }
  trades.push_back(noted);
}

}  // namespace

void WindowTicks::Add(const RecordedTrade& noted) {
  const Timestamp time = noted.trade.time;
  if (noted.fate == TradeFate::kCancelled || noted.fate == TradeFate::kAdjusted) {
    return Retract(trades, noted);
  }
  if (trades.size() == kMaxItems) return;
  if (window.Contains(time) || noted.fate == TradeFate::kUnapplied) {
    trades.push_back(noted);
  } else if (Window{window.start - kMargin, window.end + kMargin}.Contains(time)) {
    AddAtEdge(trades, {noted.trade, noted.id,
                       time < window.start ? TradeFate::kBefore : TradeFate::kAfter});
  }
}

void WindowTicks::Add(const TimedQuote& top) {
  if (top.time < window.start) quotes.clear();
  if (top.time < window.end && quotes.size() < kMaxItems) quotes.push_back(top);
}

std::vector<Event> WindowTicks::Events() const {
  std::vector<Event> events{OpenEvent({}, window)};
  for (const RecordedTrade& noted : trades) {
    if (noted.fate == TradeFate::kCounted) events.push_back(TradeEvent({}, noted.trade));
  }
  for (const TimedQuote& top : quotes) events.push_back(QuoteEvent({}, top.time, top.quote));
  return events;
}

}  // namespace fxfix
