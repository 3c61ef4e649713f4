// The numbers in a plain tick file: those that tell its trades apart, and each instrument's RptSeq.
#pragma once

#include "host/market/ticks/cached_map.hpp"
#include "host/market/ticks/tick.hpp"

namespace fxfix {

class RowNumbers {
 public:
  explicit RowNumbers(const CsvTable& table);

  // Whether the serials name single trades.
  [[nodiscard]] bool HasTradeIds() const noexcept { return has_trade_ids_; }
  // Whether the serials come from that other column of the table.
  [[nodiscard]] bool Reads(std::size_t other) const noexcept { return id_column_ == other; }
  // For each trade in turn; zero for none.
  [[nodiscard]] std::uint64_t NextSerial(const CsvTable::Row& row) {
    return has_serials_ ? ReadSerial(row) : 0;
  }
  // For each row in turn. Sets the tick's RptSeq, and returns false if it jumps. A file whose
  // numbers jump all the time, as one of trades alone does, counts as having none.
  [[nodiscard]] bool Follow(const CsvTable::Row& row, Tick& tick) {
    return !is_consecutive_ || FollowRptSeq(row, tick);
  }

 private:
  [[nodiscard]] std::uint64_t ReadSerial(const CsvTable::Row& row);
  [[nodiscard]] bool FollowRptSeq(const CsvTable::Row& row, Tick& tick);

  const Column* serial_;
  std::optional<std::size_t> id_column_;  // among the others, in place of that
  bool is_shared_;
  bool has_trade_ids_;
  bool has_serials_ = false;
  std::uint64_t last_serial_ = 0;
  std::uint64_t fills_ = 0;
  bool is_consecutive_ = true;
  std::uint32_t last_in_file_ = 0;
  CachedMap<Symbol, std::uint32_t> last_;
};

}  // namespace fxfix
