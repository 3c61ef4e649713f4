// The cells of one column, with each text kept once. A book of a million rows has a few thousand
// accounts and strikes, so a cell takes two bytes, and what it means is worked out once.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "host/base/values/hash_index.hpp"

namespace fxfix {

// Within a column, either every cell has a number or none has. Equal cells have the same.
struct NumberedCell {
  static constexpr std::uint32_t kNone = ~std::uint32_t{0};

  std::string_view text;
  std::uint32_t number = kNone;

  [[nodiscard]] std::uint64_t Hash() const noexcept {
    return number != kNone ? number : HashOfText(text);
  }
  friend bool operator==(const NumberedCell& left, const NumberedCell& right) noexcept {
    return left.number == right.number && (left.number != kNone || left.text == right.text);
  }
};

class SharedCells {
 public:
  // A column of more texts holds identifiers or amounts, so from there on each is kept as it comes.
  static constexpr std::size_t kMaxShared = 1 << 16;

  void Add(std::string_view cell);

  [[nodiscard]] NumberedCell operator[](std::size_t row) const noexcept {
    if (Texts() < kMaxShared) return {Text(numbers_[row]), numbers_[row]};
    return {Text(row < numbers_.size() ? numbers_[row] : kMaxShared + row - numbers_.size())};
  }

  // How many different numbers the cells have. Zero if they have none.
  [[nodiscard]] std::size_t Numbers() const noexcept {
    return Texts() < kMaxShared ? Texts() - (has_blank_ ? 0U : 1U) : 0;
  }
  // The texts that are kept. The first is blank, whether or not any cell is.
  [[nodiscard]] std::size_t Texts() const noexcept { return ends_.size() - 1; }
  [[nodiscard]] std::string_view Text(std::size_t number) const noexcept {
    return {text_.data() + ends_[number], ends_[number + 1] - ends_[number]};
  }

 private:
  std::string text_;
  std::vector<std::uint32_t> ends_{0, 0};
  std::vector<std::uint16_t> numbers_;  // of each row, until there are too many texts
  HashIndex index_;
  bool has_blank_ = false;
};

// Remembers what the cells of one column mean.
template <typename Meaning>
class CellMeanings {
 public:
  // `find` may throw, and is then asked again for the next such cell.
  template <typename Find>
  Meaning Of(const NumberedCell& cell, Find find) {
    if (cell.number == NumberedCell::kNone) return find();
    if (cell.number >= known_.size()) known_.resize(cell.number + 1);
    std::optional<Meaning>& known = known_[cell.number];
    if (!known) known = find();
    return *known;
  }

 private:
  std::vector<std::optional<Meaning>> known_;
};

// Runs a check, or any other step, once for each different cell of one column.
class CheckedCells {
 public:
  template <typename Check>
  void Once(const NumberedCell& cell, Check check) {
    passed_.Of(cell, [&] {
      check();
      return true;
    });
  }

 private:
  CellMeanings<bool> passed_;
};

}  // namespace fxfix
