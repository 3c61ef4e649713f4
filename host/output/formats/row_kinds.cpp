#include "host/output/formats/row_kinds.hpp"

namespace fxfix {

const KindWriter::SharedText& KindWriter::SharedTextOf(std::size_t row) {
  // So that memory is bounded, the kinds beyond this take turns in one place.
  constexpr std::size_t kMaxKept = 1 << 17;
  const std::size_t kind = std::min(kinds_.kind_of(row), kMaxKept);
  if (kind >= texts_.size()) texts_.resize(kind + 1);
  SharedText& shared = texts_[kind];
  if (shared.is_made) return shared;
  shared = {.is_made = kind != kMaxKept};
  shared.gaps.reserve(kinds_.own.size());
  for (std::size_t column = 0; column < leads_.size(); ++column) {
    shared.text += leads_[column];
    if (std::ranges::binary_search(kinds_.own, column)) {
      shared.gaps.push_back(static_cast<std::uint32_t>(shared.text.size()));
    } else {
      append_(shared.text, column, kinds_.cells[column](row));
    }
  }
  shared.text.shrink_to_fit();
  return shared;
}

void KindWriter::AppendRow(std::string& line, std::size_t row) {
  const SharedText& shared = SharedTextOf(row);
  std::size_t written = 0;
  for (std::size_t i = 0; i < shared.gaps.size(); ++i) {
    line.append(shared.text.data() + written, shared.gaps[i] - written);
    written = shared.gaps[i];
    append_(line, kinds_.own[i], kinds_.cells[kinds_.own[i]](row));
  }
  line.append(shared.text.data() + written, shared.text.size() - written);
}

}  // namespace fxfix
