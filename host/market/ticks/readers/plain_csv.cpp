// Any CSV of trades or quotes: its layout is found, and its rows are read oldest first.
#include <algorithm>
#include <numeric>

#include "host/base/tables/csv_stream.hpp"
#include "host/base/values/byte_search.hpp"
#include "host/market/ticks/readers/bars.hpp"
#include "host/market/ticks/readers/csv_sample.hpp"
#include "host/market/ticks/readers/newest_first.hpp"
#include "host/market/ticks/readers/plain_columns.hpp"
#include "host/market/ticks/readers/plain_layout.hpp"
#include "host/market/ticks/readers/plain_rows.hpp"

namespace fxfix::plain_csv {
namespace {

// IQFeed ends an answer with this line.
std::string_view WithoutEndMark(std::string_view text) noexcept {
  const std::size_t last = text.rfind('\n', text.find_last_not_of('\n')) + 1;
  return text.find("!ENDMSG!", last) != std::string_view::npos ? text.substr(0, last) : text;
}

// A vendor's notice, or a sum with no label.
bool IsClosingRow(const CsvTable::Row& row) {
  const auto may_be_a_time = [&](const Column& column) {
    return row.Has(column) && KindOfCell(row.Text(column)) != CellKind::kWord;
  };
  return !row.Has(kPrice) && !row.Has(kBid) && !row.Has(kAsk) && !may_be_a_time(TimeColumn()) &&
         !may_be_a_time(DateColumn());
}

// pandas, R and databases write a word in a cell that has no value.
void RemoveNulls(std::string& text) {
  constexpr std::string_view kBounds = ",;\t|\r\n";
  // Each of the words starts with one of these pairs of letters.
  ByteSearch starts(text, [](const char* at) {
    return LanesEqual(LanesAt(at) | ' ', 'n') & LanesEqual(LanesAt(at + 1) | ' ', 'a', 'u', 'o');
  });
  const auto is_bound = [&](char byte) { return std::ranges::count(kBounds, byte) != 0; };
  std::string kept;
  std::size_t copied = 0;
  for (std::size_t at = starts.Next(); at < text.size(); at = starts.Next()) {
    if (at == 0 || !is_bound(text[at - 1])) continue;
    const std::string_view rest = std::string_view(text).substr(at);
    const std::string_view word(rest.begin(), std::ranges::find_if(rest, is_bound));
    if (std::ranges::count(NameList("NaN", "nan", "NA", "NULL", "null", "None"), word) == 0)
      continue;
    kept.append(text, copied, at - copied);
    copied = at + word.size();
  }
  if (copied != 0) text = kept.append(text, copied);
}

void Clean(TextPiece& piece) {
  RemoveNulls(piece.text);
  piece.text.resize(WithoutEndMark(piece.text).size());
}

TextPiece NextCleanPiece(TextPieces& pieces) {
  TextPiece piece = pieces.Next();
  Clean(piece);
  return piece;
}

// Where that line starts in the piece.
std::size_t OffsetOfLine(const TextPiece& piece, std::size_t line) noexcept {
  std::string_view rest = piece.text;
  for (std::size_t at = piece.first_line; at < line && !rest.empty(); ++at)
    (void)TakeUntil(rest, '\n');
  return piece.text.size() - rest.size();
}

class PlainFile {
 public:
  PlainFile(TickReading& reading, TextPieces& pieces, PlainLayout layout)
      : reading_(reading),
        pieces_(pieces),
        layout_(std::move(layout)),
        table_(layout_.Header(), reading.stream.Name(), AllColumns(), reading.options.spelling) {}

  void Read(TextPiece piece) {
    piece.text.erase(0, OffsetOfLine(piece, layout_.first_line));
    piece.first_line = layout_.first_line;
    for (Load(piece); table_.size() == 0; Load(piece)) {
      piece = NextCleanPiece(pieces_);
      if (piece.text.empty()) return;
    }
    Survey();
    PlainRows rows(table_, *times_, *symbols_, !is_newest_first_ || order_, reading_);
    is_newest_first_ ? ReadBackwards(std::move(piece), rows) : ReadForwards(piece, rows);
    symbols_->Finish(table_.Path());
    rows.Finish();
    Describe(rows);
  }

 private:
  void Load(const TextPiece& piece) {
    Split(piece, table_);
    DropRowsOfNoTicks(piece);
  }

  // For a piece that has been split already.
  void Take(CsvPiece& next) {
    table_.TakeRowsOf(next.rows);
    DropRowsOfNoTicks(next.piece);
  }

  // On any thread.
  void Split(const TextPiece& piece, CsvTable& table) const {
    // The table keeps a place for each cell that a short row lacks.
    constexpr std::size_t kMaxCells = 16'000'000;
    if (CountLineEnds(piece.text) * layout_.names.size() > kMaxCells) {
      throw Error(
          "{}:{}: the header has {} columns, and the rows far fewer; remove those that are not "
          "used",
          table.Path(), piece.first_line, layout_.names.size());
    }
    table.ReplaceRows(piece.text, piece.first_line);
  }

  void DropRowsOfNoTicks(const TextPiece& piece) {
    totals_ += static_cast<std::int64_t>(table_.SkipTotals());
    if (!piece.is_last || table_.size() == 0 || !IsClosingRow(table_[table_.size() - 1])) return;
    std::vector<std::uint32_t> rows(table_.size() - 1);
    std::iota(rows.begin(), rows.end(), 0U);
    table_.KeepRows(rows);
    has_closing_row_ = true;
  }

  void Visit(PlainRows& rows, std::size_t count, Progress position) {
    for (std::size_t i = 0; i < count; ++i) rows.Read(table_[i]);
    reading_.visitor.progress(position);
  }

  // Leaves the first rows oldest first.
  void Survey() {
    try {
      symbols_.emplace(table_, layout_.title, reading_.options.symbols);
      times_.emplace(table_, reading_.options);
      is_newest_first_ = IsNewestFirst(table_, *times_);
    } catch (const Error&) {
      RefuseBars(table_);  // no flag would make those serve
      throw;
    }
    if (is_newest_first_) {
      order_ = reading_.options.equal_times;
      if (!order_) order_ = FindOrderOfEqualTimes(table_, *times_);
      reading_.facts.has_unordered_instants = !order_;
      TurnRound(table_, *times_, order_.value_or(EqualTimes::kNewestFirst));
    }
    RefuseBars(table_);
  }

  void ReadForwards(const TextPiece& first, PlainRows& rows) {
    Visit(rows, table_.size(), first.position);
    table_.ReplaceRows("", 1);
    const auto prepare = [this](CsvPiece& next) {
      Clean(next.piece);
      Split(next.piece, next.rows);
    };
    pieces_.Pass(CsvPiece{table_}, prepare, [&](CsvPiece& next) {
      Take(next);
      Visit(rows, table_.size(), next.piece.position);
      return !next.piece.text.empty();
    });
  }

  void ReadBackwards(TextPiece first, PlainRows& rows) {
    table_.ReplaceRows("", 1);
    const CsvPiece blank{table_};
    PieceStack stack(table_.Path());
    const auto push = [&](TextPiece& piece) {
      if (piece.text.empty()) return false;
      const Progress position = piece.position;
      stack.Push(std::move(piece));
      reading_.visitor.progress(position);
      return true;
    };
    push(first);
    pieces_.Pass(
        blank, [](CsvPiece& next) { Clean(next.piece); },
        [&](CsvPiece& next) { return push(next.piece); });
    totals_ = 0;
    if (order_ == EqualTimes::kOldestFirst) return PopWholeInstants(stack, rows);
    const auto pop = [&](CsvPiece& next) {
      if (stack.IsEmpty()) return false;
      next.piece = stack.Pop();
      return true;
    };
    const auto use = [&](CsvPiece& next) {
      Take(next);
      TurnRound(table_, *times_, EqualTimes::kNewestFirst);
      Visit(rows, table_.size(), reading_.stream.Position());
      return true;
    };
    PassPieces<CsvPiece>(blank,
                         {pop, [this](CsvPiece& next) { Split(next.piece, next.rows); }, use},
                         {pieces_.Threads().helpers});
  }

  // The instant at the top may begin in the piece above, whose rows must then come first.
  void PopWholeInstants(PieceStack& stack, PlainRows& rows) {
    std::string held;
    while (!stack.IsEmpty()) {
      TextPiece piece = stack.Pop();
      piece.text += held;
      Load(piece);
      const std::size_t top = stack.IsEmpty() ? 0 : CountTopRows();
      held = top == table_.size() ? piece.text
                                  : piece.text.substr(0, OffsetOfLine(piece, table_[top].Line()));
      if (held.size() > 8 * kMaxLineBytes)
        throw Error("{}:{}: over 8 MiB of rows have one time", table_.Path(), piece.first_line);
      TurnRound(table_, *times_, EqualTimes::kOldestFirst);
      Visit(rows, table_.size() - top, reading_.stream.Position());
    }
  }

  [[nodiscard]] std::size_t CountTopRows() {
    std::size_t count = 0;
    while (count < table_.size() && times_->Own(table_[count]) == times_->Own(table_[0])) ++count;
    return count;
  }

  void Describe(const PlainRows& rows) {
    FileDescription& description = reading_.facts.description;
    description.layout = "CSV of ticks";
    for (const std::string& part : {symbols_->Origin(), layout_.origin,
                                    std::string(is_newest_first_ ? "newest first" : "")}) {
      if (!part.empty()) description.layout += ", " + part;
    }
    description.columns = table_.Uses();
    std::size_t other = 0;
    for (std::size_t i = 0; i < description.columns.size(); ++i) {
      ColumnUse& use = description.columns[i];
      use.heading = layout_.headings[i];
      if (use.meaning.empty()) use.meaning = rows.MeaningOfOther(other++);
    }
    description.zone = times_->DescribeZone();
    description.Skip("units", layout_.has_units ? 1 : 0);
    description.Skip("totals", totals_);
    description.Skip("a last row with no time and no price", has_closing_row_ ? 1 : 0);
  }

  TickReading& reading_;
  TextPieces& pieces_;
  PlainLayout layout_;
  CsvTable table_;
  std::optional<RowSymbols> symbols_;
  std::optional<RowTimes> times_;
  bool is_newest_first_ = false;
  std::optional<EqualTimes> order_;  // none if nothing shows it
  std::int64_t totals_ = 0;
  bool has_closing_row_ = false;
};

}  // namespace
}  // namespace fxfix::plain_csv

namespace fxfix {

void RefuseNearlyPlainCsv(std::string_view text, const std::string& path,
                          const TickOptions& options) {
  (void)plain_csv::FindPlainLayout(plain_csv::WithoutEndMark(text), path, options.columns);
}

bool LooksLikePlainCsv(std::string_view text, const TickOptions& options) {
  try {
    return plain_csv::FindPlainLayout(plain_csv::WithoutEndMark(text), "", options.columns)
        .has_value();
  } catch (const UnusableFileError&) {
    return true;  // its reader says why, and other files may still serve
  } catch (const Error&) {
    return false;
  }
}

void ReadPlainCsv(TickReading& reading) {
  using namespace plain_csv;
  TextPieces pieces(reading.stream, reading.options.pieces);
  TextPiece piece = NextCleanPiece(pieces);
  auto layout = FindPlainLayout(piece.text, reading.stream.Name(), reading.options.columns);
  if (!layout)
    throw Error("{}: no row names a time and a price; give --columns", reading.stream.Name());
  PlainFile(reading, pieces, std::move(*layout)).Read(std::move(piece));
  reading.facts.may_be_off_grid = true;
}

}  // namespace fxfix
