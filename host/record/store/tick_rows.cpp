// Saves and loads a window's trades and quotes.
#include "host/record/store/digest.hpp"
#include "host/record/store/rows.hpp"

namespace fxfix {

std::int64_t SaveTicks(Database& database, const WindowTicks& ticks) {
  const std::string digest = DigestOf(ticks);
  if (const auto id = database.TryFind("SELECT id FROM trails WHERE digest = ?", {digest}))
    return *id;
  const std::int64_t id =
      database.Insert("trails", {{"digest", digest},
                                 {"start_ns", InNanoseconds(ticks.window.start)},
                                 {"end_ns", InNanoseconds(ticks.window.end)}});
  std::int64_t position = 0;
  for (const auto& [trade, trade_id, fate] : ticks.trades) {
    database.Execute(
        "INSERT INTO trades (trail, position, time_ns, price, size, fills, trade_id, fate) VALUES "
        "(?, ?, ?, ?, ?, ?, ?, ?)",
        {id, position++, InNanoseconds(trade.time), InBillionths(trade.price), trade.size,
         trade.fills,
         trade_id == TradeId::kNone ? Cell() : Cell(static_cast<std::uint32_t>(trade_id)),
         NameOf(fate)});
  }
  position = 0;
  for (const auto& [time, quote] : ticks.quotes) {
    database.Execute(
        "INSERT INTO quotes (trail, position, time_ns, bid, ask) VALUES (?, ?, ?, ?, ?)",
        {id, position++, InNanoseconds(time), InBillionths(quote.bid), InBillionths(quote.ask)});
  }
  return id;
}

WindowTicks LoadTicks(Database& database, std::int64_t id) {
  WindowTicks ticks;
  std::string digest;
  database.ForEach("SELECT * FROM trails WHERE id = ?", {id}, [&](const Row& row) {
    ticks.window = WindowIn(row);
    digest = row.Text("digest");
  });
  database.ForEach(
      "SELECT * FROM trades WHERE trail = ? ORDER BY position", {id}, [&](const Row& row) {
        ticks.trades.push_back({{row.Time("time_ns"), row.AsPrice("price"),
                                 row.As<std::int32_t>("size"), row.As<std::int32_t>("fills")},
                                row.Maybe("trade_id", &Row::As<TradeId>).value_or(TradeId::kNone),
                                row.Name<TradeFate>("fate")});
      });
  database.ForEach(
      "SELECT * FROM quotes WHERE trail = ? ORDER BY position", {id}, [&](const Row& row) {
        ticks.quotes.push_back({row.Time("time_ns"), {row.AsPrice("bid"), row.AsPrice("ask")}});
      });
  if (DigestOf(ticks) != digest)
    throw Error("{}: the store is damaged: the trades and quotes are not as they were stored",
                database.Path());
  return ticks;
}

Window WindowIn(const Row& row) {
  const Window window{row.Time("start_ns"), row.Time("end_ns")};
  if (window.end < window.start || (window.end - window.start).count() > kMaxWindowNs)
    row.Fail("end_ns");
  return window;
}

}  // namespace fxfix
