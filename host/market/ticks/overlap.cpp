#include "host/market/ticks/overlap.hpp"

#include <algorithm>
#include <map>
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

bool IsWholeAndUncorrected(const TickSlice& slice, Window window) {
  return slice.covered.from < window.start && slice.covered.to >= window.end &&
         std::ranges::all_of(slice.trades,
                             [](const KeptTick& tick) { return tick.kind == Tick::Kind::kTrade; });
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

bool GiveTheSameAverage(const TickSlice& slice, const TickSlice& other, Window window,
                        std::int64_t min_trades) {
  const auto sums = [&](const TickSlice& one) {
    std::map<Price, std::int64_t> volumes;
    for (const KeptTick& tick : one.trades) volumes[tick.trade.price] += tick.trade.size;
    return std::pair(std::ssize(one.trades) >= min_trades, volumes);
  };
  return IsWholeAndUncorrected(slice, window) && IsWholeAndUncorrected(other, window) &&
         sums(slice) == sums(other);
}

bool DifferByRounding(const TickSlice& slice, const TickSlice& other, Window window) {
  const Duration precision = std::max(PrecisionOf(slice), PrecisionOf(other));
  const auto inner = [&](const TickSlice& one) {
    std::vector<std::tuple<Timestamp, Price, std::int32_t>> trades;
    for (const KeptTick& tick : one.trades) {
      const Timestamp time = CutTo(precision, tick.trade.time + precision / 2);
      if (window.start < time && time < window.end)
        trades.emplace_back(time, tick.trade.price, tick.trade.size);
    }
    std::ranges::sort(trades);
    return trades;
  };
  if (PrecisionOf(slice) == PrecisionOf(other) || !IsWholeAndUncorrected(slice, window) ||
      !IsWholeAndUncorrected(other, window))
    return false;
  const auto ours = inner(slice);
  return !ours.empty() && ours == inner(other);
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
