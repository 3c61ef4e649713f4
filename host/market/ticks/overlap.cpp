#include "host/market/ticks/overlap.hpp"

#include <algorithm>
#include <tuple>

namespace fxfix {
namespace {

bool IsStrictlyInside(Timestamp time, Span span, Duration precision) noexcept {
  return CutTo(precision, span.from) < CutTo(precision, time) &&
         CutTo(precision, time) < CutTo(precision, span.to);
}

std::optional<Quote> TopAt(const std::vector<TimedTop>& tops, Timestamp time) {
  const auto next = std::ranges::upper_bound(tops, time, {}, &TimedTop::time);
  return next == tops.begin() ? std::nullopt : std::prev(next)->top;
}

}  // namespace

Duration PrecisionOf(const TickSlice& slice) {
  Duration precision = std::chrono::seconds{1};
  const auto fit = [&](Timestamp time) {
    while (CutTo(precision, time) != time) precision /= 1'000;
  };
  for (const KeptTick& tick : slice.trades) fit(tick.trade.time);
  for (const TimedTop& top : slice.tops) fit(top.time);
  return slice.trades.empty() && slice.tops.empty() ? Duration{1} : precision;
}

bool AreTradesIn(const TickSlice& slice, const TickSlice& other) {
  const Duration precision = std::max(PrecisionOf(slice), PrecisionOf(other));
  const auto shared = [&](const TickSlice& from) {
    std::vector<std::tuple<Timestamp, Price, std::int32_t>> trades;
    for (const KeptTick& tick : from.trades) {
      const Trade& trade = tick.trade;
      if (tick.kind == Tick::Kind::kTrade && IsStrictlyInside(trade.time, other.covered, precision))
        trades.emplace_back(CutTo(precision, trade.time), trade.price, trade.size);
    }
    std::ranges::sort(trades);
    return trades;
  };
  return std::ranges::includes(shared(other), shared(slice));
}

bool AreQuotesIn(const TickSlice& slice, const TickSlice& other, Window window) {
  const Duration precision = std::max(PrecisionOf(slice), PrecisionOf(other));
  return std::ranges::all_of(slice.tops, [&](const TimedTop& change) {
    const Timestamp time =
        CutTo(precision, std::max(change.time, window.start)) + precision - Duration{1};
    if (!IsStrictlyInside(time, other.covered, precision) ||
        CutTo(precision, time) >= CutTo(precision, slice.covered.to))
      return true;
    const auto ours = TopAt(slice.tops, time);
    const auto theirs = TopAt(other.tops, time);
    return !ours || !theirs || ours == theirs;
  });
}

}  // namespace fxfix
