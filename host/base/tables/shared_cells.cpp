#include "host/base/tables/shared_cells.hpp"

namespace fxfix {

void SharedCells::Add(std::string_view cell) {
  const std::size_t next = Texts();
  if (next < kMaxShared) {
    const auto is_same = [&](std::uint32_t number) { return IsSameText(Text(number), cell); };
    has_blank_ = has_blank_ || cell.empty();
    // Many a column has one text throughout.
    const std::uint32_t number = cell.empty() ? 0
                                 : next == 2 && is_same(1)
                                     ? 1
                                     : index_.FindOrAdd(HashOfText(cell), next, is_same);
    numbers_.push_back(static_cast<std::uint16_t>(number));
    if (number != next) return;
    if (next + 1 == kMaxShared) index_ = HashIndex();
  }
  text_ += cell;
  ends_.push_back(static_cast<std::uint32_t>(text_.size()));
}

}  // namespace fxfix
