#include "host/exercise/positions/quantities.hpp"

#include <algorithm>
#include <cstdlib>

#include "host/base/tables/csv_header.hpp"
#include "host/base/values/error.hpp"
#include "host/exercise/positions/holdings.hpp"
#include "host/exercise/positions/parties.hpp"
#include "host/exercise/positions/sides.hpp"

namespace fxfix {
namespace {

constexpr WordList kContractCountHeadings =
    "QTY QUANTITY POSITION POS NET LOTS CONTRACTS NETPOS NETQTY";
// With only these words, a heading claims to be the position. "Prior qty" and "net price" do not.
constexpr WordList kHoldingHeadings =
    "QTY QUANTITY POSITION POS NET LOTS CONTRACTS NETPOS NETQTY OPEN CURRENT CLOSING END ENDING "
    "EOD "
    "FINAL REMAINING OUTSTANDING SIGNED TOTAL FILLED HELD BALANCE NUMBER NUM NO OF";
constexpr WordList kTradedHeadings =
    "LONG LONGS BUY BUYS BOUGHT BOT PURCHASED SHORT SHORTS SELL SELLS SOLD SLD WRITTEN "
    "QTY QUANTITY POSITION POS LOTS CONTRACTS TOTAL GROSS OPEN SIZE VOLUME VOL";
constexpr WordList kRemovedHeadings = "CLOSED EXERCISED ASSIGNED CANCELLED CANCELED ABANDONED";
constexpr WordList kPlainCountBrackets =
    "LOT LOTS CONTRACT CONTRACTS CTS NET SIGNED QTY QUANTITY IN NO OF NUMBER UNITS OPEN EOD "
    "CURRENT";

// Reads the columns that give the quantity, and each different cell of them once.
class QuantityCells {
 public:
  [[nodiscard]] std::int32_t Read(const CsvTable::Row& row) {
    const NumberedCell cell = row.Numbered(book_column::kQuantity);
    if (cell.text.empty()) return LongLessShort(row);
    return nets_.Of(cell, [&] { return LotsIn(row, book_column::kQuantity); });
  }

  // Accounting formats show zero as a dash, and shorts with or without a sign.
  [[nodiscard]] std::int32_t LongLessShort(const CsvTable::Row& row) {
    const auto lots = [&](const Column& column, CellMeanings<std::int32_t>& known) {
      return known.Of(row.Numbered(column), [&] {
        return row.Has(column) && row.Text(column) != "-" ? LotsIn(row, column) : 0;
      });
    };
    if (!row.Has(book_column::kLong) && !row.Has(book_column::kShort))
      row.Fail("the quantity is blank");
    const std::int32_t longs = lots(book_column::kLong, longs_);
    if (longs < 0) row.Fail(book_column::kLong, "is below zero");
    return longs - std::abs(lots(book_column::kShort, shorts_));
  }

 private:
  [[nodiscard]] static std::int32_t LotsIn(const CsvTable::Row& row, const Column& column) {
    return static_cast<std::int32_t>(
        row.Integer(column, -Position::kMaxQuantity, Position::kMaxQuantity));
  }

  CellMeanings<std::int32_t> nets_;
  CellMeanings<std::int32_t> longs_;
  CellMeanings<std::int32_t> shorts_;
};

void CheckQuantityHeading(const CsvTable& table) {
  const std::string_view heading = table.Heading(book_column::kQuantity);
  const std::vector<std::string> words = BracketedWordsOf(heading);
  const auto has = [&](WordList list) {
    return std::ranges::any_of(words, [&](const auto& word) { return IsOnList(word, list); });
  };
  // "(long +, short -)" only explains the sign.
  if ((has(kLongHeadings) && has(kShortHeadings)) || has("NEGATIVE") ||
      std::ranges::all_of(words,
                          [](const auto& word) { return IsOnList(word, kPlainCountBrackets); }))
    return;
  throw Error(
      "{}: the heading \"{}\" may not mean contracts, with shorts negative; if it does, call the "
      "column quantity",
      table.Path(), Printable(heading));
}

struct CountColumn {
  const ExtraColumn* column = nullptr;
  mutable CellMeanings<std::int64_t> counts{};

  // Zero for a blank or a dash.
  [[nodiscard]] std::int64_t In(const CsvTable::Row& row) const {
    const NumberedCell cell = column->NumberedIn(row);
    return counts.Of(cell, [&]() -> std::int64_t {
      if (cell.text.empty() || cell.text == "-") return 0;
      if (const auto count = TryReadCount(cell.text)) return *count;
      column->Fail(row, "is no number of contracts; remove the column if it is something else");
    });
  }
};

// The other columns that count contracts.
class OtherCounts {
 public:
  OtherCounts(const CsvTable& table, std::span<const ExtraColumn> extras, bool is_signed)
      : is_signed_(is_signed) {
    for (const std::string& word : WordsOf(table.Heading(book_column::kQuantity)))
      is_net_ |= IsOnList(word, "NET POSITION NETPOSITION NETQTY NETQUANTITY");
    for (const ExtraColumn& column : extras) {
      if (!column.HoldsNumbers()) continue;
      const bool is_long = column.HeadingHas(kLongHeadings);
      if (column.HeadingHasOnly(kTradedHeadings) && is_long != column.HeadingHas(kShortHeadings)) {
        (is_long ? bought_ : sold_).push_back({&column});
      } else if (column.HeadingHasOnly(kHoldingHeadings) &&
                 column.HeadingHas(kContractCountHeadings) &&
                 !column.HeadingIs("POSITIONNO POSITIONNUMBER POSITIONNUM POSNO")) {
        rivals_.push_back(&column);
      } else if (column.HeadingHas(kRemovedHeadings) && column.HeadingHas(kContractCountHeadings) &&
                 !is_net_) {
        removed_.push_back({&column});
      }
    }
  }

  // A lot may show the total of its account and series, which `total` gives.
  template <typename Total>
  void Check(const CsvTable::Row& row, std::int64_t quantity, Total total) const {
    for (const ExtraColumn* const column : rivals_) {
      const auto states = [&](std::int64_t lots) {
        return column->Equals(row, {lots, 0}) || column->Equals(row, {std::abs(lots), 0});
      };
      if (column->In(row).empty() || states(quantity) || states(total())) continue;
      column->Fail(
          row,
          fmt::format("differs from the quantity, {}; remove the column that is not the position",
                      quantity));
    }
    for (const CountColumn& removed : removed_) {
      if (removed.In(row) != 0)
        removed.column->Fail(
            row, "may be part of the quantity; give what is left in a column called net_quantity");
    }
    const std::int64_t bought = bought_.empty() ? 0 : bought_.front().In(row);
    const std::int64_t sold = sold_.empty() ? 0 : std::abs(sold_.front().In(row));
    if ((bought == 0 && sold == 0) || bought - sold == quantity) return;
    // A net position may include earlier days, but one without its sign is not net.
    if ((is_net_ || is_signed_) && sold - bought != quantity) return;
    (sold != 0 ? sold_ : bought_)
        .front()
        .column->Fail(row,
                      fmt::format("makes bought less sold {}, but the quantity is {}; remove the "
                                  "columns that are not the position, or call them long and short",
                                  bought - sold, quantity));
  }

 private:
  std::vector<const ExtraColumn*> rivals_;
  std::vector<CountColumn> removed_;
  std::vector<CountColumn> bought_;
  std::vector<CountColumn> sold_;
  bool is_net_ = false;
  bool is_signed_;
};

}  // namespace

std::optional<std::int64_t> TryReadCount(std::string_view cell) {
  for (const DecimalMark mark : {DecimalMark::kPoint, DecimalMark::kComma}) {
    const auto number = TryReadNumber(cell, mark);
    const Decimal limit(Position::kMaxQuantity, 0);
    if (number && number->Trimmed().Places() == 0 && *number <= limit && -*number <= limit)
      return static_cast<std::int64_t>(number->Trimmed().Units());
  }
  return std::nullopt;
}

void ReadQuantities(const CsvTable& table, const RowIndexes& rows,
                    std::span<const ExtraColumn> extras, Portfolio& portfolio) {
  CheckQuantityHeading(table);
  const bool has_long_or_short =
      table.HasColumn(book_column::kLong) || table.HasColumn(book_column::kShort);
  bool is_signed = !table.HasColumn(book_column::kQuantity);
  QuantityCells cells;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    portfolio.positions[i].quantity = cells.Read(table[rows[i]]);
    is_signed |= portfolio.positions[i].quantity < 0;
  }
  if (extras.empty() && !has_long_or_short) return;

  const Sides sides(table, rows, extras, is_signed);
  // Beside long and short, a count of open contracts needs no sign of its own.
  const bool may_lack_sign =
      !is_signed && sides.Names().empty() &&
      HasWordOn(table.Heading(book_column::kQuantity), "OPEN CURRENT NUMBER");
  for (std::size_t i = 0; i < rows.size(); ++i) {
    const CsvTable::Row row = table[rows[i]];
    std::int32_t& quantity = portfolio.positions[i].quantity;
    quantity = sides.Signed(row, quantity);
    if (!has_long_or_short || (!row.Has(book_column::kLong) && !row.Has(book_column::kShort)))
      continue;
    const std::int32_t net = cells.LongLessShort(row);
    if (quantity != net && (!may_lack_sign || quantity != -net))
      row.Fail(book_column::kQuantity, "is not long less short");
    quantity = net;
  }
  portfolio.read.side_columns = sides.Names();
  if (!is_signed && !has_long_or_short && portfolio.read.side_columns.empty())
    SignByParties(table, rows, extras, portfolio);
  const OtherCounts others(table, extras, is_signed);
  std::optional<HoldingIndex> holdings;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    others.Check(table[rows[i]], portfolio.positions[i].quantity, [&] {
      if (!holdings) holdings.emplace(portfolio);
      return holdings->totals[holdings->of_position[i]];
    });
  }
}

}  // namespace fxfix
