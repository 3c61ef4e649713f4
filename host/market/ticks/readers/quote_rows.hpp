// Builds each future's best bid and ask from the rows of a plain tick file.
#pragma once

#include "host/market/ticks/cached_map.hpp"
#include "host/market/ticks/readers/plain_row.hpp"

namespace fxfix::plain_csv {

class QuoteRows {
 public:
  // `has_order` is whether the rows of one instant come in the order of their events.
  QuoteRows(const CsvTable& table, bool has_order);

  // Each gives the quote after the row, or nothing while a side is unknown.
  [[nodiscard]] std::optional<Quote> ReadBothSides(const PlainRow& row, const Tick& tick);
  [[nodiscard]] std::optional<Quote> ReadOneSide(const PlainRow& row, bool is_bid,
                                                 const Tick& tick);
  void Forget(const Tick& tick);

  // Whether a side that a row leaves out seems to be unchanged, although it was taken for empty.
  [[nodiscard]] bool LeavesOutSides() const noexcept;
  // Whether the rows of one side seem to list the levels of the book, and not its best price.
  [[nodiscard]] bool ListsLevels() const noexcept;
  // Whether a side was unknown for want of an order.
  [[nodiscard]] bool HasLackedOrder() const noexcept { return has_lacked_order_; }

 private:
  struct Side {
    std::optional<Price> price;  // none while unknown
    Timestamp since = kMinTime;
  };
  struct Sides {
    [[nodiscard]] std::optional<Quote> Top() const noexcept;

    Side bid;
    Side ask;
  };

  void Set(Side& side, std::optional<Price> price, Timestamp time) noexcept;

  bool has_order_;
  bool blank_is_unchanged_;
  bool has_lacked_order_ = false;
  CachedMap<Symbol, Sides> sides_;
  std::int64_t rows_ = 0;  // with a column for each side
  std::int64_t blank_swaps_ = 0;
  std::int64_t zero_swaps_ = 0;
  std::int64_t one_sided_rows_ = 0;
  std::int64_t deeper_rows_ = 0;  // worse than the one before, at the same instant
};

}  // namespace fxfix::plain_csv
