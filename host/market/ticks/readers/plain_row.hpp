// A row of a plain tick file, with the values that a helper thread could read without knowing the
// rows before it. Any cell that is not routine is left to the full reader, which may refuse it.
#pragma once

#include "host/market/ticks/readers/cells.hpp"
#include "host/market/ticks/readers/plain_columns.hpp"

namespace fxfix::plain_csv {

struct RoutineValues {
  static constexpr std::int32_t kBlank = -1;
  static constexpr std::int32_t kOdd = -2;
  static constexpr std::uint16_t kUnnumbered = 1'024;

  Timestamp time;
  std::int64_t price = kBlank;  // these three in billionths
  std::int64_t bid = kBlank;
  std::int64_t ask = kBlank;
  std::int32_t size = kBlank;
  std::uint16_t symbol = kUnnumbered;  // the same for the same text, within one piece
  bool has_new_time = true;            // it does not follow from the time before it
};

// For each of the table's rows, all but the times.
void ReadRoutineValues(const CsvTable& table, std::vector<RoutineValues>& values);

// Each reader throws Error, with the row, for a bad cell.
struct PlainRow {
  [[nodiscard]] bool HasPrice() const noexcept { return values.price != RoutineValues::kBlank; }
  [[nodiscard]] bool HasSize() const noexcept { return values.size != RoutineValues::kBlank; }
  [[nodiscard]] bool HasBid() const noexcept { return values.bid != RoutineValues::kBlank; }
  [[nodiscard]] bool HasAsk() const noexcept { return values.ask != RoutineValues::kBlank; }
  [[nodiscard]] bool HasSizeOfZero() const {
    return values.size == RoutineValues::kOdd ? cells.Text(kSize) == "0" : values.size == 0;
  }

  [[nodiscard]] Price TradePrice() const { return PriceOf(values.price, kPrice); }
  [[nodiscard]] std::int32_t TradeSize() const {
    return values.size > 0 ? values.size : ReadSize(cells, kSize, 1);
  }
  // Vendors write an empty side as a blank or as zero.
  [[nodiscard]] Price Bid() const { return SideOf(values.bid, kBid); }
  [[nodiscard]] Price Ask() const { return SideOf(values.ask, kAsk); }
  [[nodiscard]] Price PriceAsSide() const { return SideOf(values.price, kPrice); }

  CsvTable::Row cells;
  const RoutineValues& values;

 private:
  [[nodiscard]] Price PriceOf(std::int64_t value, const Column& column) const {
    return value >= 0 ? Price{value} : ReadOddPrice(cells, column);
  }
  [[nodiscard]] Price SideOf(std::int64_t value, const Column& column) const {
    const Price price = value != RoutineValues::kBlank ? PriceOf(value, column) : Price{};
    return price.billionths == 0 ? Price{} : price;
  }
};

}  // namespace fxfix::plain_csv
