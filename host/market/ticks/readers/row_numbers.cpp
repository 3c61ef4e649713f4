#include "host/market/ticks/readers/row_numbers.hpp"

#include <unordered_set>
#include <utility>

#include "host/base/tables/csv_header.hpp"
#include "host/market/ticks/readers/cells.hpp"
#include "host/market/ticks/readers/plain_columns.hpp"

namespace fxfix {

namespace {

// An id under an unknown heading, such as TradeRef. One that fills may share does not serve.
std::optional<std::size_t> FindIdOfRows(const CsvTable& table) {
  for (std::size_t column = 0; column < table.Others().size(); ++column) {
    const std::string& heading = table.Others()[column];
    if (!HasWordOn(heading, "ID REF REFERENCE UID UUID TID") ||
        HasWordOn(heading,
                  "ORDER MATCH MSG MESSAGE PACKET EVENT BATCH PRICE PX TIME SECURITY INSTRUMENT "
                  "CONTRACT CON"))
      continue;
    // An instrument's or a venue's id has few values.
    std::unordered_set<std::string_view> ids;
    std::size_t cells = 0;
    for (std::size_t i = 0; i < table.size(); ++i) {
      if (table[i].Other(column).empty()) continue;
      ids.insert(table[i].Other(column));
      ++cells;
    }
    if (ids.size() >= 5 && ids.size() * 3 >= cells) return column;
  }
  return std::nullopt;
}

}  // namespace

RowNumbers::RowNumbers(const CsvTable& table)
    : serial_(table.HasColumn(plain_csv::kTradeId) ? &plain_csv::kTradeId : &plain_csv::kSequence),
      is_shared_(IsOnList(PlainHeading(table.Heading(*serial_)), plain_csv::kSharedSerials)),
      has_trade_ids_(serial_ == &plain_csv::kTradeId && !is_shared_) {
  if (!table.HasColumn(*serial_)) id_column_ = FindIdOfRows(table);
  has_serials_ = id_column_ || table.HasColumn(*serial_);
  std::int64_t steps = 0;
  std::int64_t jumps = 0;
  for (std::size_t i = 0; table.HasColumn(plain_csv::kRptSeq) && i < table.size(); ++i) {
    Tick tick{.symbol = SymbolOrBlank(
                  table.HasColumn(plain_csv::kSymbol) ? plain_csv::SymbolText(table[i]) : "any")};
    const std::uint32_t before = last_[tick.symbol];
    jumps += Follow(table[i], tick) ? 0 : 1;
    steps += before != 0 && tick.rpt_seq != 0 && tick.rpt_seq != before ? 1 : 0;
  }
  is_consecutive_ = steps >= 10 && jumps * 10 <= steps;
  last_in_file_ = 0;
  last_.Clear();
}

std::uint64_t RowNumbers::ReadSerial(const CsvTable::Row& row) {
  const std::string_view text = id_column_          ? row.Other(*id_column_)
                                : row.Has(*serial_) ? row.Text(*serial_)
                                                    : "";
  if (text.empty() || text == "0") return 0;
  const std::uint64_t serial = std::hash<std::string_view>{}(text);
  fills_ = is_shared_ && std::exchange(last_serial_, serial) == serial ? fills_ + 1 : 0;
  return serial + fills_;
}

bool RowNumbers::FollowRptSeq(const CsvTable::Row& row, Tick& tick) {
  if (!row.Has(plain_csv::kRptSeq)) return true;
  const std::uint32_t number =
      TryReadWhole<std::uint32_t>(row.Text(plain_csv::kRptSeq)).value_or(0);
  if (number == 0 || IsBlank(tick.symbol)) return true;
  tick.rpt_seq = number;
  const std::uint32_t last = std::exchange(last_[tick.symbol], number);
  // Some files number all their instruments together.
  const bool follows_in_file = std::exchange(last_in_file_, number) + 1 == number;
  return last == 0 || number == last || number == last + 1 || follows_in_file;
}

}  // namespace fxfix
