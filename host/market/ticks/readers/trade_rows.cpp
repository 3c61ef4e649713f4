#include "host/market/ticks/readers/trade_rows.hpp"

#include <algorithm>
#include <utility>

#include "host/base/tables/csv_header.hpp"
#include "host/market/ticks/readers/cells.hpp"
#include "host/market/ticks/readers/plain_columns.hpp"
#include "host/market/ticks/readers/vocabulary.hpp"

namespace fxfix {
namespace {

std::optional<std::size_t> FindOther(const CsvTable& table, std::string_view headings) {
  for (std::size_t i = 0; i < table.Others().size(); ++i) {
    if (IsListed(PlainHeading(table.Others()[i]), headings)) return i;
  }
  return std::nullopt;
}

std::optional<std::int64_t> TryReadCount(const CsvTable::Row& row, const Column& column) {
  if (!row.Has(column)) return std::nullopt;
  auto number = TryReadNumber(row.Text(column), DecimalMark::kPoint);
  if (!number || number->Trimmed().Places() != 0)
    number = TryReadNumber(row.Text(column), DecimalMark::kComma);
  if (!number || number->Trimmed().Places() != 0 || *number < Decimal() ||
      *number > Decimal(1'000'000'000'000, 0))
    return std::nullopt;
  return static_cast<std::int64_t>(number->Trimmed().Units());
}

// The day's open, high and low may stand beside a trade, but then the open stays the same.
bool OpensVary(const CsvTable& table, std::size_t open) {
  std::map<std::string_view, std::string_view> opens;
  std::size_t changes = 0;
  for (std::size_t i = 0; i < table.size(); ++i) {
    if (!table[i].Has(plain_csv::kSymbol)) continue;
    const std::string_view cell = table[i].Other(open);
    auto& last = opens.try_emplace(table[i].Text(plain_csv::kSymbol), cell).first->second;
    if (std::exchange(last, cell) != cell) ++changes;
  }
  return changes * 100 > table.size();
}

void RefuseBars(const CsvTable& table) {
  const bool has_own_size = table.HasColumn(plain_csv::kSize) &&
                            PlainHeading(table.Heading(plain_csv::kSize)) != "VOLUME";
  const auto open = FindOther(table, "OPEN O OPENPRICE");
  auto sign = FindOther(table, "INTERVAL BAR BARSIZE BARTYPE PERIOD TIMEFRAME RESOLUTION");
  // Sierra Chart writes single trades in the columns of bars, with an open of zero.
  const bool is_sierra = open &&
                         table[0].Other(*open).find_first_not_of("0.") == std::string_view::npos &&
                         FindOther(table, "NUMBEROFTRADES");
  if (!sign && open && OpensVary(table, *open)) sign = open;
  if (!sign && !has_own_size && !is_sierra &&
      (table.HasColumn(plain_csv::kSize) || !table.HasColumn(plain_csv::kBid)))
    sign = FindOther(table,
                     "HIGH LOW CLOSE H L HIGHPRICE LOWPRICE CLOSEPRICE VWAP WAP AVERAGE AVGPRICE");
  if (!sign) return;
  throw UnusableFileError(
      "{}: the column \"{}\" shows that the rows are bars, which hide the single trades and quotes "
      "that a fixing needs; export ticks",
      table.Path(), Printable(table.Others()[*sign]));
}

// A column is found by its name without what stands in brackets, which may be more than a unit.
void RefuseQualified(const CsvTable& table, const Column& column) {
  const std::string_view heading = table.Heading(column);
  for (const std::string& word : WordsOf(heading)) {
    if (!IsListed(
            word,
            "BID ASK OFFER MID AVG AVERAGE VWAP CLOSE CUM CUMULATIVE TOTAL DAY NOTIONAL 000 000S"))
      continue;
    throw Error("{}: the column \"{}\" is not the {} of a single trade; export that too",
                table.Path(), Printable(heading), column.name);
  }
}

}  // namespace

void TradeRows::SurveyDayVolume(const CsvTable& table) {
  using namespace plain_csv;
  if (!table.HasColumn(kDayVolume) || table.Heading(kDayVolume) == table.Heading(kSize)) return;
  std::map<std::string_view, std::int64_t> volumes;
  int rises = 0;
  int falls = 0;
  bool adds_a_size = false;
  for (std::size_t i = 0; i < table.size(); ++i) {
    const auto volume = TryReadCount(table[i], kDayVolume);
    if (!volume || !table[i].Has(kSymbol)) continue;
    const auto [last, is_first] = volumes.try_emplace(table[i].Text(kSymbol), *volume);
    const std::int64_t step = *volume - std::exchange(last->second, *volume);
    repeats_day_volume_ |= step == 0 && !is_first;
    rises += step > 0 ? 1 : 0;
    falls += step < 0 ? 1 : 0;
    adds_a_size |= step > 0 && step == TryReadCount(table[i], kSize);
  }
  has_day_volume_ = falls * 10 <= rises && (adds_a_size || rises >= 3);
}

TradeRows::TradeRows(const CsvTable& table)
    : path_(table.Path()),
      price_heading_(table.Heading(plain_csv::kPrice)),
      size_heading_(table.Heading(plain_csv::kSize)),

      is_last_price_(PlainHeading(price_heading_).starts_with("LAST")) {
  RefuseBars(table);
  SurveyDayVolume(table);
  for (const Column* column : {&plain_csv::kPrice, &plain_csv::kSize}) {
    RefuseQualified(table, *column);
    std::string names =
        column == &plain_csv::kPrice ? "UNFILTEREDPRICE CORRECTEDPRICE" : "CONTRACTS";
    for (std::string_view rest = column->synonyms; !rest.empty();) {
      if (const std::string name = PlainHeading(TakeUntil(rest, ' ')); name != "VOLUME")
        names += " " + name;
    }
    for (std::size_t i = 0; i < table.Others().size(); ++i) {
      if (IsListed(PlainHeading(table.Others()[i]), names)) rivals_.push_back({i, column});
    }
  }
}

std::string TradeRows::CheckRivals(const CsvTable::Row& row) const {
  for (const auto& [index, column] : rivals_) {
    const std::string_view cell = row.Other(index);
    if (cell.empty() || cell == row.Text(*column) ||
        TryReadNumber(cell, DecimalMark::kPoint) == row.Number(*column) ||
        TryReadNumber(cell, DecimalMark::kComma) == row.Number(*column))
      continue;
    return DescribeCell(
        row, row.Table().Others()[index], cell,
        fmt::format(
            "differs from the column {}, and either may be the trade's {}; remove the other",
            Printable(row.Table().Heading(*column)), column->name));
  }
  return "";
}

TradeRows::Finding TradeRows::Check(const CsvTable::Row& row, const Tick& tick,
                                    const std::optional<Quote>& quote) {
  const Trade& trade = tick.trade;
  Finding finding{.objection = CheckRivals(row)};
  const Last now{trade, quote,
                 has_day_volume_ ? TryReadCount(row, plain_csv::kDayVolume) : std::nullopt,
                 row.Has(plain_csv::kTradeId) ? tick.serial : 0};
  const auto [place, is_first] = last_.try_emplace(tick.symbol, now);
  if (is_first) {
    // Where rows repeat the last trade, nothing shows whether the first does.
    if (now.day_volume && quote && repeats_day_volume_) finding.missing_from = trade.time;
    return finding;
  }
  const Last last = std::exchange(place->second, now);
  ++steps_;
  least_size_ = std::min(least_size_, trade.size);
  size_rises_ += trade.size > last.trade.size ? 1 : 0;
  size_falls_ += trade.size < last.trade.size ? 1 : 0;

  const bool is_same = trade.price == last.trade.price && trade.size == last.trade.size;
  if (now.day_volume && last.day_volume) {
    const std::int64_t added = *now.day_volume - *last.day_volume;
    // Without a quote beside it, a row that adds nothing may be a trade that the volume trails.
    finding.is_trade = added != 0 || !is_same || !quote;
    if (finding.is_trade && added != trade.size)
      finding.missing_from = last.trade.size != 0 ? last.trade.time : kMinTime;
  } else if (quote && now.serial == last.serial) {
    quote_changes_ += quote != last.quote ? 1 : 0;
    quote_changes_alone_ += quote != last.quote && is_same ? 1 : 0;
    if (is_same && is_last_price_) {
      finding.objection = DescribeCell(
          row, price_heading_, row.Text(plain_csv::kPrice),
          "may be a new trade, or the last one repeated beside a quote; add the day's volume or a "
          "type column, or call the column price if each row is a trade");
    }
  }
  return finding;
}

void TradeRows::Skip(const CsvTable::Row& row, Symbol symbol) {
  if (!has_day_volume_) return;
  const auto volume = TryReadCount(row, plain_csv::kDayVolume);
  if (!volume) return;
  auto& last = last_.try_emplace(symbol, Last{.day_volume = volume}).first->second.day_volume;
  if (last && *volume - *last == TryReadCount(row, plain_csv::kSize)) last = volume;
}

// The day's volume falls only when a session starts. The larger it is, the fewer rises show it.
bool TradeRows::IsSizeCumulative() const {
  if (PlainHeading(size_heading_) != "VOLUME" || steps_ < 2 || size_falls_ * 20 > size_rises_)
    return false;
  return size_rises_ >= 8 || (size_rises_ >= 3 && size_rises_ * 2 > steps_) ||
         least_size_ >= (size_rises_ != 0 ? 100 : 1'000);
}

void TradeRows::Finish() const {
  if (IsSizeCumulative()) {
    throw Error(
        "{}: the column \"{}\" does not fall, so it seems to be the day's volume; add each trade's "
        "own size, or call the column size if that is what it holds",
        path_, Printable(size_heading_));
  }
  if (quote_changes_alone_ >= 3 && quote_changes_alone_ * 2 >= quote_changes_) {
    throw Error(
        "{}: the column \"{}\" mostly stays the same while the bid and ask move, so it seems to "
        "repeat the last trade; leave it blank in quotes, or add a type column or the day's volume",
        path_, Printable(price_heading_));
  }
}

}  // namespace fxfix
