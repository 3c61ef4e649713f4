// Whether a file's trades and quotes are mixed, as those of one feed are. If they are two exports
// put together, the rows of one kind do not show that those of the other are complete.
#pragma once

#include <algorithm>
#include <utility>

#include "host/market/ticks/cached_map.hpp"
#include "host/market/ticks/tick.hpp"

namespace fxfix {

class RowMix {
 public:
  void Add(const Tick& tick) {
    constexpr std::size_t kMaxFollowed = 4'096;
    const bool is_trade = tick.kind == Tick::Kind::kTrade;
    if (!is_trade && tick.kind != Tick::Kind::kQuote) return;
    Rows& rows = is_trade ? trades_ : quotes_;
    ++rows.count;
    rows.span = {std::min(rows.span.from, tick.trade.time),
                 std::max(rows.span.to, tick.trade.time)};
    if (one_has_both_ || by_symbol_.size() + by_id_.size() == kMaxFollowed) return;
    const bool starts_with_trade = tick.id == SecurityId::kNone
                                       ? by_symbol_.FindOrAdd(tick.symbol, is_trade)
                                       : by_id_.FindOrAdd({tick.id, tick.symbol}, is_trade);
    one_has_both_ = starts_with_trade != is_trade;
  }

  // The second argument is whether the instrument has any row of that kind.
  [[nodiscard]] bool MayLackTrades(Window window, bool has_any) const noexcept {
    return MayLack(trades_, window, has_any);
  }
  [[nodiscard]] bool MayLackQuotes(Window window, bool has_any) const noexcept {
    return MayLack(quotes_, window, has_any);
  }

 private:
  struct Rows {
    std::int64_t count = 0;
    Span span{kMaxTime, kMinTime};
  };

  [[nodiscard]] bool MayLack(const Rows& rows, Window window, bool has_any) const noexcept {
    constexpr std::int64_t kLeastRows = 10;
    if (std::min(trades_.count, quotes_.count) < kLeastRows) return false;
    const bool is_stacked =
        trades_.span.to < quotes_.span.from || quotes_.span.to < trades_.span.from;
    return (!one_has_both_ && !has_any) ||
           (is_stacked && (rows.span.from > window.start || rows.span.to < window.end));
  }

  Rows trades_;
  Rows quotes_;
  bool one_has_both_ = false;
  // Whether each instrument starts with a trade. Most need no key to be put together.
  CachedMap<Symbol, bool> by_symbol_;
  CachedMap<std::pair<SecurityId, Symbol>, bool> by_id_;
};

}  // namespace fxfix
