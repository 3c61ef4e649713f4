#include "sim/exchange/order_book.hpp"

#include <algorithm>
#include <numeric>

namespace fxfix::sim {
namespace {

template <typename Vector>
auto At(Vector& vector, std::size_t index) {
  return vector.begin() + static_cast<std::ptrdiff_t>(index);
}

}  // namespace

std::int32_t Level::Size() const { return std::accumulate(orders.begin(), orders.end(), 0); }

void Ladder::Add(Price price, std::int32_t size) {
  auto place = std::ranges::find_if(levels_, [&](const Level& level) {
    return Direction() * (level.price.billionths - price.billionths) <= 0;
  });
  if (place == levels_.end() || place->price != price) place = levels_.insert(place, {price, {}});
  place->orders.push_back(size);
}

void Ladder::Take(std::size_t level, std::size_t order, std::int32_t size) {
  std::vector<std::int32_t>& orders = levels_[level].orders;
  orders[order] -= size;
  if (orders[order] == 0) orders.erase(At(orders, order));
  if (orders.empty()) levels_.erase(At(levels_, level));
}

BookEntry Ladder::EntryFor(Action action, std::size_t index, const Level& level) const {
  const auto orders = static_cast<std::int32_t>(level.orders.size());
  return {{}, type_, action, static_cast<int>(index) + 1, level.price, level.Size(), orders};
}

void Ladder::Show(std::vector<BookEntry>& entries) const {
  for (std::size_t index = 0; index < shown_.size(); ++index) {
    entries.push_back(EntryFor(Action::kNew, index, shown_[index]));
  }
}

void Ladder::Publish(std::vector<BookEntry>& entries) {
  for (std::size_t index = 0; index < shown_.size();) {
    if (std::ranges::find(levels_, shown_[index].price, &Level::price) != levels_.end()) {
      ++index;
    } else {
      entries.push_back(EntryFor(Action::kDelete, index, shown_[index]));
      shown_.erase(At(shown_, index));
    }
  }
  // A level pushed out of view gets no delete.
  for (std::size_t index = 0; index < std::min(levels_.size(), shown_depth_); ++index) {
    const Level& level = levels_[index];
    if (index == shown_.size() || shown_[index].price != level.price) {
      entries.push_back(EntryFor(Action::kNew, index, level));
      shown_.insert(At(shown_, index), level);
      if (shown_.size() > shown_depth_) shown_.pop_back();
    } else if (shown_[index] != level) {
      entries.push_back(EntryFor(Action::kChange, index, level));
      shown_[index] = level;
    }
  }
}

}  // namespace fxfix::sim
