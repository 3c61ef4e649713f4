#include "host/base/tables/long_text.hpp"

#include <algorithm>
#include <set>
#include <vector>

#include "host/base/files/byte_source.hpp"
#include "host/base/tables/routine_cells.hpp"
#include "host/base/tables/text_file.hpp"
#include "host/base/values/error.hpp"

namespace fxfix {
namespace {

// Visits the bytes in pieces that end at a line feed. False if `visit` has stopped it, if the data
// is cut, or if no line ends in time.
bool TryForEachRawPiece(const Input& input, const std::function<bool(std::string_view)>& visit) {
  const std::unique_ptr<ByteSource> source = input.Open();
  std::vector<std::byte> room(4 * LongText::kStartBytes);
  for (std::size_t held = 0;;) {
    const ByteSource::ReadResult result = source->Fill(std::span(room).subspan(held));
    const std::string_view bytes = TextOf(Bytes(room).first(held + result.size));
    if (result.was_cut) return false;
    if (result.size == 0) return bytes.empty() || visit(bytes);
    const std::size_t size = bytes.rfind('\n') + 1;
    if (size == 0 ? bytes.size() == room.size() : !visit(bytes.substr(0, size))) return false;
    held = bytes.size() - size;
    std::memmove(room.data(), room.data() + size, held);
  }
}

// Each record that starts in the text, which is of whole lines.
class PieceRecords {
 public:
  PieceRecords(char delimiter, const std::string& path,
               const std::function<bool(const CsvRecord&)>& visit)
      : delimiter_(delimiter), path_(path), visit_(visit) {}

  // From the first line that is not routine to the end of the piece, libcsv takes over.
  [[nodiscard]] bool Take(std::string_view piece) {
    if (open_.empty()) TakeRoutineLines(piece);
    if (!wants_more_ || piece.empty()) return wants_more_;
    const std::string text = std::move(open_.append(piece));
    const auto visit = [this](const CsvRecord& record) { return wants_more_ = visit_(record); };
    open_ = ForEachClosedCsvRecord(text, delimiter_, path_, visit, line_);
    return wants_more_;
  }

  void Finish() const {
    if (wants_more_) ForEachCsvRecord(open_, delimiter_, path_, visit_, line_);
  }

 private:
  void TakeRoutineLines(std::string_view& piece) {
    const std::string_view lines = piece.substr(0, piece.rfind('\n') + 1);
    RoutineCells cells(lines, delimiter_, SearchFor(lines, delimiter_, '\n', '"', '\r'));
    std::size_t done = 0;
    for (; wants_more_ && done < lines.size(); ++line_) {
      std::size_t count = 0;
      bool is_blank = true;
      bool is_routine = true;
      do {
        std::string_view cell;
        is_routine = cells.TryTake(cell);
        if (count == cells_.size()) cells_.emplace_back();
        cells_[count].clear();
        cells_[count++] += cell;
        is_blank = is_blank && cell.empty();
      } while (is_routine && !cells.HasEndedLine() && cells.Taken() - done <= kMaxRecordBytes);
      if (!is_routine || cells.Taken() - done > kMaxRecordBytes) break;
      done = cells.Taken();
      if (!is_blank) wants_more_ = visit_({line_, std::span(cells_).first(count)});
    }
    piece.remove_prefix(done);
  }

  char delimiter_;
  const std::string& path_;
  const std::function<bool(const CsvRecord&)>& visit_;
  std::vector<std::string> cells_;  // they keep their memory from row to row
  std::string open_;                // a record whose quote goes on in the next piece
  std::size_t line_ = 1;
  bool wants_more_ = true;
};

}  // namespace

LongText::LongText(const Input& input, std::size_t max_bytes, std::size_t max_held_bytes) {
  std::size_t size = 0;
  std::size_t start_bytes = 0;
  std::set<TextEncoding> encodings;
  const auto survey = [&](std::string_view piece) {
    size += piece.size();
    hashes_.push_back(std::hash<std::string_view>{}(piece));
    if (const TextEncoding encoding = EncodingOf(piece); encoding != TextEncoding::kAscii)
      encodings.insert(encoding);
    // Room for the line ends and the byte-order mark that decoding takes away.
    if (start_bytes < 3 * kStartBytes) start_bytes = size;
    if (size <= std::max(max_held_bytes, start_bytes)) text_ += piece;
    return size <= max_bytes && encodings.size() < 2 && !encodings.contains(TextEncoding::kOther);
  };
  // Only then does each piece decode as it would within the whole. ReadText reports any fault.
  if (!input.TrySize() || *input.TrySize() > max_bytes || !TryForEachRawPiece(input, survey)) {
    text_ = ReadText(input, max_bytes);
    return;
  }
  if (size != text_.size()) {
    input_ = input;
    text_.resize(start_bytes);
    text_.shrink_to_fit();
  }
  text_ = DecodeText(std::move(text_), input.Name());
}

std::string_view LongText::Start() const noexcept {
  const std::size_t end = text_.find('\n', kStartBytes);
  return std::string_view(text_).substr(0, end == std::string::npos ? end : end + 1);
}

std::string LongText::Whole() const {
  std::string whole;
  ForEachPiece([&](std::string_view piece) {
    whole += piece;
    return true;
  });
  return whole;
}

void LongText::ForEachPiece(const std::function<bool(std::string_view)>& visit) const {
  if (!input_) {
    // In pieces too, so that one line which is not routine slows down no others but its neighbours.
    for (std::string_view rest = text_; !rest.empty();) {
      const std::size_t size = std::min(rest.find('\n', kStartBytes), rest.size() - 1) + 1;
      if (!visit(rest.substr(0, size))) return;
      rest.remove_prefix(size);
    }
    return;
  }
  std::size_t count = 0;
  bool wants_more = true;
  TryForEachRawPiece(*input_, [&](std::string_view piece) {
    if (count == hashes_.size() || hashes_[count] != std::hash<std::string_view>{}(piece)) {
      count = 0;
      return false;
    }
    // After a line end, what looks like a byte-order mark is not taken for one.
    const std::string_view lead = count++ == 0 ? "" : "\n";
    const std::string text = DecodeText(std::string(lead).append(piece), input_->Name());
    return wants_more = visit(std::string_view(text).substr(lead.size()));
  });
  if (wants_more && count != hashes_.size())
    throw Error("{}: the file changed while it was read", input_->Name());
}

void ForEachCsvRecord(const LongText& text, char delimiter, const std::string& path,
                      const std::function<bool(const CsvRecord&)>& visit) {
  PieceRecords records(delimiter, path, visit);
  text.ForEachPiece([&](std::string_view piece) { return records.Take(piece); });
  records.Finish();
}

}  // namespace fxfix
