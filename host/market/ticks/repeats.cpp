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

bool HasRunOfCopies(const std::vector<KeptTick>& trades, std::size_t copies) {
  const bool is_in_seconds = std::ranges::all_of(trades, [](const KeptTick& tick) {
    return tick.trade.time == std::chrono::floor<std::chrono::seconds>(tick.trade.time);
  });
  int run = 0;
  int instants = 0;
  for (std::size_t at = 0; at < trades.size(); ++instants) {
    const Timestamp time = trades[at].trade.time;
    bool is_copied = true;
    while (at < trades.size() && trades[at].trade.time == time) {
      const std::size_t first = at;
      while (at < trades.size() && FieldsOfTrade(trades[at]) == FieldsOfTrade(trades[first])) ++at;
      is_copied = is_copied && (at - first) % copies == 0;
    }
    run = is_copied ? run + 1 : 0;
    if (run >= (is_in_seconds || copies > 2 ? 8 : 5)) return true;
  }
  return !is_in_seconds && run == instants && run >= 3;
}

}  // namespace

bool HasEqualTrades(std::vector<KeptTick> trades) {
  std::erase_if(trades, [](const KeptTick& tick) { return tick.kind != Tick::Kind::kTrade; });
  std::ranges::sort(trades, {}, FieldsOfTrade);
  return std::ranges::adjacent_find(trades, {}, FieldsOfTrade) != trades.end();
}

bool HasRepeats(std::vector<KeptTick> trades, const TickFacts& facts) {
  std::erase_if(trades, [](const KeptTick& tick) { return tick.kind != Tick::Kind::kTrade; });
  std::ranges::sort(trades, {}, FieldsOfTrade);
  if (HasRepeatedSerial(trades, facts.has_trade_ids) || HasRepeatedBlock(trades)) return true;
  // Any number but the exchange's own may have been given to the rows after they were copied.
  if (!facts.has_trade_ids && !facts.has_fills) {
    for (KeptTick& tick : trades) tick.serial = 0;
  }
  return HasRunOfCopies(trades, 2) || HasRunOfCopies(trades, 3) || HasRunOfCopies(trades, 5);
}

}  // namespace fxfix
