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
  // Each of the words starts with one of these pairs of letters.
  ByteSearch starts(text, [](const char* at) {
    return LanesEqual(LanesAt(at) | ' ', 'n') & LanesEqual(LanesAt(at + 1) | ' ', 'a', 'u', 'o');
  });
  const auto is_bound = [](char byte) {
    return byte == ',' || byte == ';' || byte == '\t' || byte == '|' || byte == '\r' ||
           byte == '\n';
  };
  std::string kept;
  std::size_t copied = 0;
  for (std::size_t at = starts.Next(); at < text.size(); at = starts.Next()) {
    if (at == 0 || !is_bound(text[at - 1])) continue;
    const std::string_view rest = std::string_view(text).substr(at);
    const std::string_view word(rest.begin(), std::ranges::find_if(rest, is_bound));
    if (word != "NaN" && word != "nan" && word != "NA" && word != "NULL" && word != "null" &&
        word != "None")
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

struct SkippedAtLoad {
  std::int64_t totals = 0;
  bool has_closing_row = false;
};

// A piece with all that is done to it before its rows are read in turn. That needs nothing of the
// pieces before it, so any thread can do it.
struct PlainPiece {
  CsvTable rows;
  RowTimes times;
  TextPiece piece{};
  SkippedAtLoad skipped{};
  std::vector<RoutineValues> values{};
};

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
    // Short rows under a wide header take many times their own bytes.
    if (table_.size() * layout_.names.size() > 2 * kMaxLineBytes) pieces_.ForgoHelpers();
    Survey();
    PlainRows rows(table_, *times_, *symbols_, !is_newest_first_ || order_, reading_);
    is_newest_first_ ? ReadBackwards(std::move(piece), rows) : ReadForwards(piece, rows);
    symbols_->Finish(table_.Path());
    rows.Finish();
    Describe(rows);
  }

 private:
  void Load(const TextPiece& piece) { Count(Split(piece, table_)); }

  void Count(SkippedAtLoad skipped) noexcept {
    skipped_ = {skipped_.totals + skipped.totals,
                skipped_.has_closing_row || skipped.has_closing_row};
  }

  [[nodiscard]] SkippedAtLoad Split(const TextPiece& piece, CsvTable& table) const {
    // The table keeps a place for each cell that a short row lacks.
    constexpr std::size_t kMaxCells = 16'000'000;
    if (piece.text.size() * layout_.names.size() > kMaxCells &&
        CountLineEnds(piece.text) * layout_.names.size() > kMaxCells) {
      throw Error(
          "{}:{}: the header has {} columns, and the rows far fewer; remove those that are not "
          "used",
          table.Path(), piece.first_line, layout_.names.size());
    }
    table.ReplaceRows(piece.text, piece.first_line);
    const auto totals = static_cast<std::int64_t>(table.SkipTotals());
    if (!piece.is_last || table.size() == 0 || !IsClosingRow(table[table.size() - 1]))
      return {totals};
    std::vector<std::uint32_t> rows(table.size() - 1);
    std::iota(rows.begin(), rows.end(), 0U);
    table.KeepRows(rows);
    return {totals, true};
  }

  // On any thread.
  void Prepare(PlainPiece& next) const {
    next.skipped = Split(next.piece, next.rows);
    if (is_newest_first_) TurnRound(next.rows, next.times, EqualTimes::kNewestFirst);
    ReadValues(next.rows, next);
  }

  static void ReadValues(const CsvTable& table, PlainPiece& next) {
    ReadRoutineValues(table, next.values);
    next.times.ReadAhead(table, next.values);
  }

  void Use(PlainPiece& next, PlainRows& rows, Progress position) {
    table_.TakeRowsOf(next.rows);
    Count(next.skipped);
    if (table_.SureDecimalMark() != next.rows.SureDecimalMark()) ReadValues(table_, next);
    rows.Read(table_, next.values);
    reading_.visitor.progress(position);
  }

  // For rows that the table was given on this thread.
  void Visit(PlainRows& rows, std::size_t count, Progress position) {
    std::vector<RoutineValues> values;
    ReadRoutineValues(table_, values);
    RowTimes(*times_).ReadAhead(table_, values);
    rows.Read(table_, std::span(values).first(count));
    reading_.visitor.progress(position);
  }

  [[nodiscard]] PlainPiece BlankPiece() {
    table_.ReplaceRows("", 1);
    return {table_, *times_};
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
    const auto prepare = [this](PlainPiece& next) {
      Clean(next.piece);
      Prepare(next);
    };
    pieces_.Pass(BlankPiece(), prepare, [&](PlainPiece& next) {
      Use(next, rows, next.piece.position);
      return !next.piece.text.empty();
    });
  }

  void ReadBackwards(TextPiece first, PlainRows& rows) {
    const PlainPiece blank = BlankPiece();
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
        blank, [](PlainPiece& next) { Clean(next.piece); },
        [&](PlainPiece& next) { return push(next.piece); });
    skipped_.totals = 0;
    if (order_ == EqualTimes::kOldestFirst) return PopWholeInstants(stack, rows);
    const auto pop = [&](PlainPiece& next) {
      if (stack.IsEmpty()) return false;
      next.piece = stack.Pop();
      return true;
    };
    const auto use = [&](PlainPiece& next) {
      Use(next, rows, reading_.stream.Position());
      return true;
    };
    PassPieces<PlainPiece>(blank, {pop, [this](PlainPiece& next) { Prepare(next); }, use},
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
    description.Skip("totals", skipped_.totals);
    description.Skip("a last row with no time and no price", skipped_.has_closing_row ? 1 : 0);
  }

  TickReading& reading_;
  TextPieces& pieces_;
  PlainLayout layout_;
  CsvTable table_;
  std::optional<RowSymbols> symbols_;
  std::optional<RowTimes> times_;
  bool is_newest_first_ = false;
  std::optional<EqualTimes> order_;  // none if nothing shows it
  SkippedAtLoad skipped_;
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
