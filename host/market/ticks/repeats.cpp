#include "host/market/ticks/repeats.hpp"

#include <algorithm>
#include <tuple>

namespace fxfix {
namespace {

bool HasRepeatedSerial(std::vector<KeptTick> trades, bool has_trade_ids) {
  std::erase_if(trades, [](const KeptTick& tick) { return tick.serial == 0; });
  // A column that holds one number throughout numbers nothing.
  const auto differs = [&](const KeptTick& tick) { return tick.serial != trades.front().serial; };
  if (trades.empty() || (std::ranges::none_of(trades, differs) &&
                         trades.front().trade.time != trades.back().trade.time))
    return false;
  // A sweep repeats its id at each price, and a packet may hold several matches.
  const auto key = [&](const KeptTick& tick) {
    return std::tuple(tick.serial, has_trade_ids ? kMinTime : tick.trade.time, tick.trade.price,
                      tick.trade.size);
  };
  std::ranges::sort(trades, {}, key);
  return std::ranges::adjacent_find(trades, {}, key) != trades.end();
}

auto FieldsOfTrade(const KeptTick& tick) noexcept {
  return std::tuple(tick.trade.time, tick.trade.price, tick.trade.size, tick.serial);
}

// A block of rows that stands twice need not disturb the order of each instrument in it.
bool HasRepeatedBlock(const std::vector<KeptTick>& sorted) {
  return std::ranges::adjacent_find(sorted, [](const KeptTick& left, const KeptTick& right) {
           return left.rewinds != right.rewinds && FieldsOfTrade(left) == FieldsOfTrade(right);
         }) != sorted.end();
}

bool HasRunOfPairs(const std::vector<KeptTick>& trades) {
  const bool is_in_seconds = std::ranges::all_of(trades, [](const KeptTick& tick) {
    return tick.trade.time == std::chrono::floor<std::chrono::seconds>(tick.trade.time);
  });
  int run = 0;
  int instants = 0;
  for (std::size_t at = 0; at < trades.size(); ++instants) {
    const Timestamp time = trades[at].trade.time;
    bool is_paired = true;
    while (at < trades.size() && trades[at].trade.time == time) {
      const bool has_twin =
          at + 1 < trades.size() && FieldsOfTrade(trades[at]) == FieldsOfTrade(trades[at + 1]);
      is_paired = is_paired && has_twin;
      at += has_twin ? 2 : 1;
    }
    run = is_paired ? run + 1 : 0;
    if (run >= (is_in_seconds ? 8 : 5)) return true;
  }
  return !is_in_seconds && run == instants && run >= 3;
}

}  // namespace

bool HasEqualTrades(std::vector<KeptTick> trades) {
  std::erase_if(trades, [](const KeptTick& tick) { return tick.kind != Tick::Kind::kTrade; });
  std::ranges::sort(trades, {}, FieldsOfTrade);
  return std::ranges::adjacent_find(trades, {}, FieldsOfTrade) != trades.end();
}

bool HasRepeats(std::vector<KeptTick> trades, bool has_trade_ids) {
  std::erase_if(trades, [](const KeptTick& tick) { return tick.kind != Tick::Kind::kTrade; });
  std::ranges::sort(trades, {}, FieldsOfTrade);
  return HasRepeatedSerial(trades, has_trade_ids) || HasRepeatedBlock(trades) ||
         HasRunOfPairs(trades);
}

}  // namespace fxfix
