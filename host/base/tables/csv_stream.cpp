#include "host/base/tables/csv_stream.hpp"

#include "host/base/tables/text_file.hpp"
#include "host/base/values/byte_search.hpp"
#include "host/base/values/error.hpp"

namespace fxfix {
namespace {

// A piece, and a copy of the reader's table that is given its rows.
struct CsvPiece {
  CsvTable rows;
  TextPiece piece{};
};

}  // namespace

TextPieces::TextPieces(InputStream& stream, PieceOptions options)
    : stream_(stream),
      max_bytes_(options.bytes),
      threads_{options.helpers, stream.Position().total_bytes == 0},
      bom_(Utf16BomOf(TextOf(stream.Peek(2)))) {
  if (TextOf(stream.Peek(2)).starts_with(bom_)) stream.Consume(bom_.size());
}

// A carriage return ends a piece only if there is no line feed, so that CR LF is never split.
std::size_t TextPieces::CompleteLinesIn(std::string_view bytes) const {
  for (const char end : {'\n', '\r'}) {
    std::string unit(1, end);
    if (!bom_.empty()) unit.insert(bom_ == "\xff\xfe" ? 1 : 0, 1, '\0');
    for (std::size_t at = bytes.rfind(unit); at != std::string_view::npos;
         at = at == 0 ? std::string_view::npos : bytes.rfind(unit, at - 1)) {
      if (at % unit.size() == 0) return at + unit.size();
    }
  }
  return 0;
}

bool TextPieces::TryRead(TextPiece& piece) {
  std::string& text = piece.text.assign(bom_).append(rest_);
  // One byte too many shows that there is more.
  for (const std::size_t wanted = bom_.size() + max_bytes_ + 1; text.size() < wanted;) {
    const std::string_view more = TextOf(stream_.Peek(1)).substr(0, wanted - text.size());
    if (more.empty()) break;
    text += more;
    stream_.Consume(more.size());
  }
  const std::string_view bytes = std::string_view(text).substr(bom_.size());
  std::size_t size = bytes.size();
  if (size > max_bytes_) {
    size = CompleteLinesIn(bytes.substr(0, max_bytes_));
    if (size == 0) throw Error("{}:{}: the line is longer than 1 MiB", stream_.Name(), next_line_);
  } else if (stream_.WasCut()) {
    size = CompleteLinesIn(bytes);
  }
  rest_ = bytes.substr(size);
  text.resize(bom_.size() + size);
  text = DecodeText(std::move(text), stream_.Name());
  piece.first_line = next_line_;
  piece.is_last = rest_.empty();
  piece.position = stream_.Position();
  next_line_ += CountLineEnds(text);
  return !text.empty();
}

TextPiece TextPieces::Next() {
  TextPiece piece;
  TryRead(piece);
  return piece;
}

void ForEachCsvRow(InputStream& stream, const CsvShape& shape, const ProgressObserver& progress,
                   const std::function<void(const CsvTable::Row&)>& visit) {
  TextPieces pieces(stream, shape.pieces);
  CsvTable table(shape.header.empty() ? pieces.Next().text : shape.header, stream.Name(),
                 shape.columns, shape.spelling);
  const auto visit_all = [&](Progress position) {
    for (std::size_t i = 0; i < table.size(); ++i) visit(table[i]);
    if (progress) progress(position);
  };
  visit_all(stream.Position());
  table.ReplaceRows("", 1);
  pieces.Pass(
      CsvPiece{table},
      [](CsvPiece& next) { next.rows.ReplaceRows(next.piece.text, next.piece.first_line); },
      [&](CsvPiece& next) {
        table.TakeRowsOf(next.rows);
        visit_all(next.piece.position);
        return true;
      });
}

}  // namespace fxfix
