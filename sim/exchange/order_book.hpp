// One side of a simulated book, and the updates that keep a subscriber's view of it right.
#pragma once

#include <cstdint>
#include <vector>

#include "sim/exchange/encoder.hpp"

namespace fxfix::sim {

struct Level {
  Price price;
  std::vector<std::int32_t> orders;  // their sizes, the oldest first

  [[nodiscard]] std::int32_t Size() const;
  friend bool operator==(const Level&, const Level&) = default;
};

class Ladder {
 public:
  Ladder(EntryType type, std::size_t shown_depth) : type_(type), shown_depth_(shown_depth) {}

  // +1 if a better price is a higher one.
  [[nodiscard]] int Direction() const {
    return type_ == EntryType::kBid || type_ == EntryType::kImpliedBid ? 1 : -1;
  }
  [[nodiscard]] const std::vector<Level>& Levels() const { return levels_; }  // the best first
  [[nodiscard]] Price Best() const { return levels_.empty() ? Price{} : levels_.front().price; }

  void Add(Price price, std::int32_t size);
  // Takes that much of one order. An order or a level with nothing left is removed.
  void Take(std::size_t level, std::size_t order, std::int32_t size);
  void Clear() { levels_.clear(); }

  // Appends, without tags, the changes within the published depth since the last call.
  void Publish(std::vector<BookEntry>& entries);
  // Appends every level that subscribers have been shown.
  void Show(std::vector<BookEntry>& entries) const;
  // Subscribers have emptied their books, so the next Publish sends every level.
  void ForgetShown() { shown_.clear(); }

 private:
  [[nodiscard]] BookEntry EntryFor(Action action, std::size_t index, const Level& level) const;

  EntryType type_;
  std::size_t shown_depth_;
  std::vector<Level> levels_;
  std::vector<Level> shown_;
};

}  // namespace fxfix::sim
