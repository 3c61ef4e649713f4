#include "host/market/ticks/readers/trade_rows.hpp"

#include <algorithm>
#include <map>
#include <utility>

#include "host/base/tables/csv_header.hpp"
#include "host/market/ticks/readers/cells.hpp"
#include "host/market/ticks/readers/plain_columns.hpp"
#include "host/market/ticks/readers/vocabulary.hpp"

namespace fxfix {
namespace {

std::optional<std::int64_t> TryReadCountCell(const CsvTable::Row& row, const Column& column) {
  constexpr std::int64_t kMost = 1'000'000'000'000;
  if (const std::uint64_t plain = ValueOfDigits(row.Cell(column)); plain <= std::uint64_t{kMost})
    return static_cast<std::int64_t>(plain);
  if (!row.Has(column)) return std::nullopt;
  auto number = TryReadNumber(row.Text(column), DecimalMark::kPoint);
  if (!number || number->Trimmed().Places() != 0)
    number = TryReadNumber(row.Text(column), DecimalMark::kComma);
  if (!number || number->Trimmed().Places() != 0 || *number < Decimal() ||
      *number > Decimal(kMost, 0))
    return std::nullopt;
  return static_cast<std::int64_t>(number->Trimmed().Units());
}

// A column is found by its name without what stands in brackets, which may be more than a unit.
void RefuseQualified(const CsvTable& table, const Column& column) {
  const std::string_view heading = table.Heading(column);
  for (const std::string& word : WordsOf(heading)) {
    if (!IsOnList(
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
  int jumps = 0;
  bool adds_a_size = false;
  for (std::size_t i = 0; i < table.size(); ++i) {
    const auto volume = TryReadCountCell(table[i], kDayVolume);
    if (!volume) continue;
    const auto [last, is_first] = volumes.try_emplace(SymbolText(table[i]), *volume);
    const std::int64_t step = *volume - std::exchange(last->second, *volume);
    repeats_day_volume_ |= step == 0 && !is_first;
    rises += step > 0 ? 1 : 0;
    falls += step < 0 ? 1 : 0;
    jumps += step > TryReadCountCell(table[i], kSize).value_or(step) ? 1 : 0;
    adds_a_size |= step > 0 && step == TryReadCountCell(table[i], kSize);
  }
  has_day_volume_ = falls * 10 <= rises && (adds_a_size || rises >= 3);
  // A lone jump is a hole, and jumps at most rows are those of samples.
  day_volume_has_legs_ = !is_last_price_ && jumps >= 3 && jumps * 3 <= rises;
}

TradeRows::TradeRows(const CsvTable& table)
    : path_(table.Path()),
      price_heading_(table.Heading(plain_csv::kPrice)),
      size_heading_(table.Heading(plain_csv::kSize)),
      is_last_price_(PlainHeading(price_heading_).starts_with("LAST")) {
  SurveyDayVolume(table);
  for (std::size_t i = 0; i < table.Others().size(); ++i) {
    if (NamesPartOfAQuote(table.Others()[i])) book_columns_.push_back(i);
  }
  has_book_ = table.HasColumn(plain_csv::kBid) || table.HasColumn(plain_csv::kAsk) ||
              !book_columns_.empty();
  for (const Column* column : {&plain_csv::kPrice, &plain_csv::kSize}) {
    RefuseQualified(table, *column);
    std::string names =
        column == &plain_csv::kPrice ? "UNFILTEREDPRICE CORRECTEDPRICE" : "CONTRACTS";
    for (std::string_view rest = column->synonyms; !rest.empty();) {
      if (const std::string name = PlainHeading(TakeUntil(rest, ' ')); name != "VOLUME")
        names += " " + name;
    }
    for (std::size_t i = 0; i < table.Others().size(); ++i) {
      if (IsOnList(PlainHeading(table.Others()[i]), names)) rivals_.push_back({i, column});
    }
  }
}

void TradeRows::ReadBookBeside(const CsvTable::Row& row) {
  const auto add = [&](std::string_view cell) {
    if (!cell.empty()) book_.append(cell) += ' ';
  };
  for (const Column* column : {&plain_csv::kBid, &plain_csv::kAsk}) {
    if (row.Has(*column)) add(row.Text(*column));
  }
  for (const std::size_t index : book_columns_) add(row.Other(index));
}

std::string TradeRows::CheckRivals(const CsvTable::Row& row) const {
  for (const auto& [index, column] : rivals_) {
    const std::string_view cell = row.Other(index);
    if (cell.empty() || cell == row.Text(*column) ||
        TryReadNumber(cell, DecimalMark::kPoint) == row.Number(*column) ||
        TryReadNumber(cell, DecimalMark::kComma) == row.Number(*column))
      continue;
    return DescribeCell(row, row.Table().Others()[index], cell,
                        fmt::format("differs from the column {0}, and either may be the trade's "
                                    "{1}; say which with --columns {1}=HEADING",
                                    Printable(row.Table().Heading(*column)), column->name));
  }
  return "";
}

TradeRows::Finding TradeRows::Check(const CsvTable::Row& row, const Tick& tick,
                                    const std::optional<Quote>& quote, bool is_typed) {
  Finding finding;
  if (!rivals_.empty()) finding.objection = CheckRivals(row);
  const Last now{tick.trade, quote,
                 has_day_volume_ ? TryReadCountCell(row, plain_csv::kDayVolume) : std::nullopt,
                 row.Has(plain_csv::kTradeId) ? tick.serial : 0};
  book_.clear();
  if (has_book_ && !is_typed) ReadBookBeside(row);
  Kept* kept = last_.Find(tick.symbol);
  if (kept != nullptr) {
    Compare(row, now, *kept, finding);
  } else {
    kept = &last_[tick.symbol];
    // Where rows repeat the last trade, nothing shows whether the first does.
    if (now.day_volume && !book_.empty() && repeats_day_volume_)
      finding.missing_from = now.trade.time;
  }
  kept->last = now;
  if (has_book_) kept->book = book_;
  return finding;
}

inline void TradeRows::Compare(const CsvTable::Row& row, const Last& now, const Kept& kept,
                               Finding& finding) {
  const Last& last = kept.last;
  const Trade& trade = now.trade;
  const bool is_beside_quote = !book_.empty();
  const bool may_repeat = is_beside_quote && repeats_day_volume_;
  CountStep(last.trade.size, trade.size);

  const bool is_same = trade.price == last.trade.price && trade.size == last.trade.size;
  if (now.day_volume && last.day_volume) {
    const std::int64_t added = *now.day_volume - *last.day_volume;
    // Without a quote beside it, a row that adds nothing may be a trade that the volume trails.
    finding.is_trade = added != 0 || !is_same || !is_beside_quote;
    const bool adds_legs = added > trade.size && day_volume_has_legs_ && !may_repeat;
    if (finding.is_trade && added != trade.size && !adds_legs)
      finding.missing_from = last.trade.size != 0 ? last.trade.time : kMinTime;
  } else if (is_beside_quote && now.serial == last.serial) {
    quote_changes_.Count(now.quote && now.quote != last.quote, is_same);
    book_changes_.Count(book_ != kept.book, is_same);
    if (is_same && is_last_price_) {
      finding.objection = DescribeCell(
          row, price_heading_, row.Text(plain_csv::kPrice),
          "may be a new trade, or the last one repeated beside a quote; add the day's volume or a "
          "type column, or name it with --columns price=HEADING if each row is a trade");
    }
  }
}

void TradeRows::Skip(const CsvTable::Row& row, const Symbol& symbol) {
  if (!has_day_volume_) return;
  const auto volume = TryReadCountCell(row, plain_csv::kDayVolume);
  if (!volume) return;
  auto& last = last_.FindOrAdd(symbol, {{.day_volume = volume}}).last.day_volume;
  if (last && *volume - *last == TryReadCountCell(row, plain_csv::kSize)) last = volume;
}

// The day's volume falls only when a session starts. The larger it is, the fewer rises show it.
bool TradeRows::IsSizeCumulative() const {
  if (steps_ < 2 || size_falls_ * 20 > size_rises_) return false;
  if (PlainHeading(size_heading_) != "VOLUME") return size_rises_ >= 12;
  return size_rises_ >= 8 || (size_rises_ >= 3 && size_rises_ * 2 > steps_) ||
         least_size_ >= (size_rises_ != 0 ? 100 : 1'000);
}

void TradeRows::Finish() const {
  if (IsSizeCumulative()) {
    throw Error(
        "{}: the column \"{}\" does not fall, so it seems to be the day's volume; add each trade's "
        "own size, and name it with --columns size=HEADING",
        path_, Printable(size_heading_));
  }
  if ((quote_changes_.alone >= 3 && quote_changes_.alone * 2 >= quote_changes_.all) ||
      (book_changes_.alone >= 8 && book_changes_.alone * 5 >= book_changes_.all * 3)) {
    throw Error(
        "{}: the column \"{}\" mostly stays the same while the bid and ask move, so it seems to "
        "repeat the last trade; leave it blank in quotes, or add a type column or the day's volume",
        path_, Printable(price_heading_));
  }
}

}  // namespace fxfix
