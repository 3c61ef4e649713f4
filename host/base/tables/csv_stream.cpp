#include "host/base/tables/csv_stream.hpp"

#include <algorithm>

#include "host/base/tables/text_file.hpp"
#include "host/base/values/error.hpp"

namespace fxfix {

TextPieces::TextPieces(InputStream& stream)
    : stream_(stream), bom_(Utf16BomOf(TextOf(stream.Peek(2)))) {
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

std::string TextPieces::Next() {
  std::string_view bytes = TextOf(stream_.Peek(kMaxLineBytes + 1));
  if (bytes.size() > kMaxLineBytes) {
    bytes = bytes.substr(0, CompleteLinesIn(bytes.substr(0, kMaxLineBytes)));
    if (bytes.empty())
      throw Error("{}:{}: the line is longer than 1 MiB", stream_.Name(), next_line_);
  } else if (stream_.WasCut()) {
    bytes = bytes.substr(0, CompleteLinesIn(bytes));
  }
  stream_.Consume(bytes.size());
  std::string text = DecodeText(bom_ + std::string(bytes), stream_.Name());
  first_line_ = next_line_;
  next_line_ += static_cast<std::size_t>(std::count(text.begin(), text.end(), '\n'));
  return text;
}

void ForEachCsvRow(InputStream& stream, const CsvShape& shape, const ProgressObserver& progress,
                   const std::function<void(const CsvTable::Row&)>& visit) {
  TextPieces pieces(stream);
  CsvTable table(shape.header.empty() ? pieces.Next() : shape.header, stream.Name(), shape.columns,
                 shape.spelling);
  while (true) {
    for (std::size_t i = 0; i < table.size(); ++i) visit(table[i]);
    if (progress) progress(stream.Position());
    const std::string text = pieces.Next();
    if (text.empty()) return;
    table.ReplaceRows(text, pieces.FirstLine());
  }
}

}  // namespace fxfix
