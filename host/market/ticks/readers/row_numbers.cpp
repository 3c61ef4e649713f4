#include "host/market/ticks/readers/row_numbers.hpp"

#include <utility>

#include "host/market/ticks/readers/cells.hpp"
#include "host/market/ticks/readers/plain_columns.hpp"
#include "host/market/ticks/readers/vocabulary.hpp"

namespace fxfix {

RowNumbers::RowNumbers(const CsvTable& table)
    : serial_(table.HasColumn(plain_csv::kTradeId) ? &plain_csv::kTradeId : &plain_csv::kSequence),
      is_shared_(IsListed(PlainHeading(table.Heading(*serial_)), plain_csv::kSharedSerials)),
      has_trade_ids_(serial_ == &plain_csv::kTradeId && !is_shared_) {
  std::int64_t steps = 0;
  std::int64_t jumps = 0;
  for (std::size_t i = 0; table.HasColumn(plain_csv::kRptSeq) && i < table.size(); ++i) {
    if (!table[i].Has(plain_csv::kSymbol)) continue;
    Tick tick{.symbol = SymbolOrBlank(table[i].Text(plain_csv::kSymbol))};
    const std::uint32_t before = last_[tick.symbol];
    jumps += Follow(table[i], tick) ? 0 : 1;
    steps += before != 0 && tick.rpt_seq != 0 && tick.rpt_seq != before ? 1 : 0;
  }
  is_consecutive_ = steps >= 10 && jumps * 10 <= steps;
  last_in_file_ = 0;
  last_.clear();
}

std::uint64_t RowNumbers::NextSerial(const CsvTable::Row& row) {
  if (!row.Has(*serial_) || row.Text(*serial_) == "0") return 0;
  const std::uint64_t serial = std::hash<std::string_view>{}(row.Text(*serial_));
  fills_ = is_shared_ && std::exchange(last_serial_, serial) == serial ? fills_ + 1 : 0;
  return serial + fills_;
}

bool RowNumbers::Follow(const CsvTable::Row& row, Tick& tick) {
  if (!is_consecutive_ || !row.Has(plain_csv::kRptSeq)) return true;
  const std::uint32_t number =
      TryParseInteger<std::uint32_t>(row.Text(plain_csv::kRptSeq)).value_or(0);
  if (number == 0 || tick.symbol == Symbol()) return true;
  tick.rpt_seq = number;
  const std::uint32_t last = std::exchange(last_[tick.symbol], number);
  // Some files number all their instruments together.
  const bool follows_in_file = std::exchange(last_in_file_, number) + 1 == number;
  return last == 0 || number == last || number == last + 1 || follows_in_file;
}

}  // namespace fxfix
