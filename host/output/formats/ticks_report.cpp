#include "host/output/formats/ticks_report.hpp"

#include <map>

namespace fxfix {
namespace {

constexpr auto kWhyLeftOut =
    NameList("", "cancelled within the window", "adjusted; the adjusted trade counts",
             "before the start", "at or after the end", "it had no aggressor",
             "it came after the window had closed", "a correction that changed nothing");

Cell NumberOf(TradeId id) {
  return id == TradeId::kNone ? Cell() : Cell(static_cast<std::uint32_t>(id));
}

Decimal InSeconds(Duration duration) { return {duration.count(), 9}; }

Duration QuoteDuration(const FixingInput& input, std::size_t index) {
  const WindowTicks& ticks = *input.ticks;
  const auto clipped = [&](Timestamp time) {
    return std::clamp(time, ticks.window.start, ticks.window.end);
  };
  const bool is_last = index + 1 == ticks.quotes.size();
  return clipped(is_last ? input.evidence.read_at : ticks.quotes[index + 1].time) -
         clipped(ticks.quotes[index].time);
}

Section TradesTable(const FixingInput& input, const TimeZone& chicago, bool counted) {
  std::vector<Record> rows;
  for (const auto& [trade, id, fate] : input.ticks->trades) {
    if ((fate == TradeFate::kCounted) != counted) continue;
    rows.push_back({{"time", chicago.FormatTime(trade.time)},
                    {"price", ShownPrice(trade.price, input.evidence)},
                    {"lots", trade.size},
                    {"trade", NumberOf(id).Flat()},
                    {"left_out", kWhyLeftOut.at(IndexOf(fate))}});
  }
  return ListSection("", {"time", "price", "lots", "trade", "left_out"}, std::move(rows));
}

}  // namespace

std::optional<Decimal> ShownPrice(Price price, const Evidence& evidence) {
  if (price.IsNone()) return std::nullopt;
  return evidence.instrument->Conventional(price).Trimmed(evidence.instrument->tick.Places());
}

Section TradesSection(const FixingRecord& record) {
  std::vector<Record> rows;
  for (const auto& [evidence, ticks, spot] : record.Sources()) {
    for (const auto& [trade, id, fate] : ticks->trades) {
      rows.push_back({{"symbol", evidence.plan.symbol},
                      {"time", trade.time},
                      {"price", ShownPrice(trade.price, evidence)},
                      {"size", trade.size},
                      {"fills", trade.fills},
                      {"trade_id", NumberOf(id)},
                      {"fate", NameOf(fate)}});
    }
  }
  return ListSection("trades", {"symbol", "time", "price", "size", "fills", "trade_id", "fate"},
                     std::move(rows));
}

Section QuotesSection(const FixingRecord& record) {
  std::vector<Record> rows;
  for (const FixingInput& source : record.Sources()) {
    for (std::size_t i = 0; i < source.ticks->quotes.size(); ++i) {
      const auto& [time, quote] = source.ticks->quotes[i];
      rows.push_back({{"symbol", source.evidence.plan.symbol},
                      {"time", std::max(time, source.ticks->window.start)},
                      {"bid", ShownPrice(quote.bid, source.evidence)},
                      {"ask", ShownPrice(quote.ask, source.evidence)},
                      {"seconds", InSeconds(QuoteDuration(source, i))}});
    }
  }
  return ListSection("quotes", {"symbol", "time", "bid", "ask", "seconds"}, std::move(rows));
}

Record SumsRecord(const SlotSums& sums) {
  return {{"notional", Decimal(sums.notional, 0)},
          {"twice_mid_by_time", Decimal(sums.twice_mid_by_time, 0)},
          {"twice_mid_by_quote", Decimal(sums.twice_mid_by_quote, 0)},
          {"twice_mid_by_second", Decimal(sums.twice_mid_by_second, 0)},
          {"volume", sums.volume},
          {"trades", sums.trades},
          {"fills", sums.fills},
          {"quoted_ns", sums.quoted_ns},
          {"quotes", sums.quotes},
          {"seconds", sums.seconds},
          {"faults", sums.faults}};
}

Section SumsSection(const FixingRecord& record) {
  std::vector<std::string_view> keys{"symbol", "display_factor"};
  for (const Field& sum : SumsRecord({})) keys.push_back(sum.key);
  std::vector<Record> rows;
  for (const auto& [evidence, ticks, spot] : record.Sources()) {
    Record& row = rows.emplace_back(SumsRecord(evidence.sums));
    row.insert(row.begin(), {{"symbol", evidence.plan.symbol},
                             {"display_factor", evidence.instrument->display_factor}});
  }
  return ListSection("sums", std::move(keys), std::move(rows));
}

Section CountedTradesTable(const FixingInput& input, const TimeZone& chicago) {
  return TradesTable(input, chicago, true);
}
Section LeftOutTradesTable(const FixingInput& input, const TimeZone& chicago) {
  return TradesTable(input, chicago, false);
}

Section PriceLevelsTable(const FixingInput& input) {
  struct Level {
    std::int64_t trades = 0;
    std::int64_t lots = 0;
  };
  std::map<Price, Level, std::greater<>> levels;
  for (const auto& [trade, id, fate] : input.ticks->trades) {
    if (fate != TradeFate::kCounted) continue;
    ++levels[trade.price].trades;
    levels[trade.price].lots += trade.size;
  }
  std::vector<Record> rows;
  for (const auto& [raw, level] : levels) {
    const Decimal price = ShownPrice(raw, input.evidence).value_or(Decimal());
    rows.push_back({{"price", price},
                    {"trades", level.trades},
                    {"lots", level.lots},
                    {"price x lots", TryRound({price, Decimal(1, 0), Decimal(level.lots, 0)},
                                              Decimal(1, price.Places()))}});
  }
  return ListSection("", {"price", "trades", "lots", "price x lots"}, std::move(rows));
}

Section QuoteLevelsTable(const FixingInput& input) {
  struct Level {
    std::int64_t quotes = 0;
    Duration duration{};
  };
  std::map<std::pair<Price, Price>, Level, std::greater<>> levels;
  for (std::size_t i = 0; i < input.ticks->quotes.size(); ++i) {
    const auto& [time, quote] = input.ticks->quotes[i];
    const Duration duration = QuoteDuration(input, i);
    if (duration == Duration{} && time < input.ticks->window.start) continue;
    Level& level = levels[{quote.bid, quote.ask}];
    level = {level.quotes + 1, level.duration + duration};
  }
  std::vector<Record> rows;
  for (const auto& [prices, level] : levels) {
    const Quote quote{prices.first, prices.second};
    rows.push_back(
        {{"bid", ShownPrice(quote.bid, input.evidence)},
         {"ask", ShownPrice(quote.ask, input.evidence)},
         {"quotes", level.quotes},
         {"seconds", InSeconds(level.duration)},
         {"left_out", quote.IsTwoSided() ? "" : "no midpoint: one-sided, crossed or unknown"}});
  }
  return ListSection("", {"bid", "ask", "quotes", "seconds", "left_out"}, std::move(rows));
}

}  // namespace fxfix
