#include "host/market/ticks/readers/quote_rows.hpp"

#include "host/base/tables/csv_header.hpp"
#include "host/market/ticks/readers/plain_columns.hpp"

namespace fxfix::plain_csv {

// Refinitiv writes only what has changed, and zero for an empty side.
QuoteRows::QuoteRows(const CsvTable& table, bool has_order)
    : has_order_(has_order),
      blank_is_unchanged_(PlainHeading(table.Heading(kSymbol)) == "RIC" ||
                          PlainHeading(table.Heading(kBid)) == "NEWBID") {}

std::optional<Quote> QuoteRows::Sides::Top() const noexcept {
  return bid.price && ask.price ? std::optional(Quote{*bid.price, *ask.price}) : std::nullopt;
}

void QuoteRows::Set(Side& side, std::optional<Price> price, Timestamp time) noexcept {
  const bool is_contested = !has_order_ && side.since == time && side.price != price;
  has_lacked_order_ |= is_contested;
  side = {is_contested ? std::nullopt : price, time};
}

std::optional<Quote> QuoteRows::ReadBothSides(const PlainRow& row, const Tick& tick) {
  const Quote quote{row.Bid(), row.Ask()};
  Sides& sides = sides_[tick.symbol];
  ++rows_;
  // A real book does not go straight from bids alone to asks alone.
  if (const auto last = sides.Top(); last && quote.bid.IsNone() != quote.ask.IsNone() &&
                                     last->bid.IsNone() != quote.bid.IsNone() &&
                                     last->ask.IsNone() != quote.ask.IsNone() &&
                                     !blank_is_unchanged_)
    ++(row.HasBid() != row.HasAsk() ? blank_swaps_ : zero_swaps_);
  if (row.HasBid() || !blank_is_unchanged_) Set(sides.bid, quote.bid, tick.trade.time);
  if (row.HasAsk() || !blank_is_unchanged_) Set(sides.ask, quote.ask, tick.trade.time);
  return sides.Top();
}

std::optional<Quote> QuoteRows::ReadOneSide(const PlainRow& row, bool is_bid, const Tick& tick) {
  const bool has_own = is_bid ? row.HasBid() : row.HasAsk();
  std::optional<Price> price = !has_own ? row.PriceAsSide() : is_bid ? row.Bid() : row.Ask();
  // A price with no lots has been withdrawn, and the row does not say what is best now.
  if (!has_own && !price->IsNone() && row.HasSizeOfZero()) price.reset();
  Sides& sides = sides_[tick.symbol];
  Side& side = is_bid ? sides.bid : sides.ask;
  ++one_sided_rows_;
  if (side.since == tick.trade.time && side.price && price && !side.price->IsNone() &&
      !price->IsNone() &&
      (is_bid ? price->billionths < side.price->billionths
              : price->billionths > side.price->billionths))
    ++deeper_rows_;
  Set(side, price, tick.trade.time);
  return sides.Top();
}

void QuoteRows::Forget(const Tick& tick) {
  const Side unknown{std::nullopt, tick.trade.time};
  sides_[tick.symbol] = {unknown, unknown};
}

// With two levels, half of the rows are deeper. A best price improves about as often as it worsens.
bool QuoteRows::ListsLevels() const noexcept {
  return deeper_rows_ >= 10 && deeper_rows_ * 20 >= one_sided_rows_ * 9;
}

bool QuoteRows::LeavesOutSides() const noexcept {
  return blank_swaps_ >= 2 || (zero_swaps_ >= 2 && zero_swaps_ * 10 >= rows_);
}

}  // namespace fxfix::plain_csv
