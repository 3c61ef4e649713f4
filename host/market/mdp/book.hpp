// The bids and asks of one instrument, by price level. A fixing does not need their sizes.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <cstring>
#include <limits>
#include <optional>

#include "host/market/events/instrument.hpp"
#include "host/market/events/trade.hpp"
#include "host/market/mdp/message.hpp"

namespace fxfix {

// The values are those of MDUpdateAction.
enum class BookAction : std::uint8_t { kNew, kChange, kDelete, kDeleteThru, kDeleteFrom, kOverlay };

// A level is unknown, empty or a price. All are unknown at first.
class BookSide {
 public:
  static constexpr Price kUnknown{std::numeric_limits<std::int64_t>::min()};

  BookSide() noexcept { Forget(); }

  void Forget() noexcept { levels_.fill(kUnknown); }
  void Clear() noexcept { levels_.fill(Price{}); }
  [[nodiscard]] Price Best() const noexcept { return levels_.front(); }
  [[nodiscard]] Price At(std::size_t level) const noexcept { return levels_[level - 1]; }
  [[nodiscard]] bool IsKnown(std::size_t depth) const noexcept {
    return std::find(levels_.data(), levels_.data() + depth, kUnknown) == levels_.data() + depth;
  }

  friend bool operator==(const BookSide& left, const BookSide& right) noexcept {
    return std::equal(left.levels_.data(), left.levels_.data() + Instrument::kMaxDepth,
                      right.levels_.data());
  }

  // Levels count from 1. An update that cannot be applied makes the side unknown. That includes
  // DeleteThru and DeleteFrom, on whose meaning sources disagree.
  void Apply(BookAction action, std::size_t level, Price price, std::size_t depth) noexcept {
    if (action == BookAction::kOverlay) action = BookAction::kChange;
    if (level - 1 >= depth || action > BookAction::kDelete) return Forget();
    Apply(Shift::For(action, level), price.IsNone() ? kUnknown : price, depth);
  }

  // Actions and levels are unpredictable, so an update has no branch. The price is written to its
  // level, and the deeper levels move by one place or by none. A delete moves them over the price.
  struct Shift {
    // The action is a new, a change or a delete.
    [[nodiscard]] static constexpr Shift For(BookAction action, std::size_t level) noexcept {
      const auto place = [&](bool is_own) {
        return static_cast<std::uint8_t>(is_own ? level - 1 : level);
      };
      return {place(true), place(action == BookAction::kNew), place(action == BookAction::kDelete),
              static_cast<std::int8_t>(action == BookAction::kDelete ? -1 : 0)};
    }

    std::uint8_t at = 0;
    std::uint8_t from = 0;
    std::uint8_t to = 0;
    std::int8_t emptied = 0;  // from the depth
  };

  // Its level is within the depth.
  void Apply(const Shift& shift, Price price, std::size_t depth) noexcept {
    Price* const levels = levels_.data();
    Price* const emptied = levels + depth + shift.emptied;
    Move<Instrument::kMaxDepth / 2>(levels + shift.to, levels + shift.from, levels[shift.at],
                                    price);
    // A delete leaves the last level empty. If the book is deeper, the same event refills it.
    *emptied = Price{};
  }

 private:
  // Every load comes before any store, so the levels stay in registers. memmove would be a call.
  template <std::size_t kPairs>
  static void Move(Price* to, const Price* from, Price& level, Price price) noexcept {
    static_assert(Instrument::kMaxDepth % 2 == 0);
    [[gnu::vector_size(2 * sizeof(Price))]] std::int64_t pair;
    std::memcpy(&pair, from, sizeof pair);
    if constexpr (kPairs > 1) {
      Move<kPairs - 1>(to + 2, from + 2, level, price);
    } else {
      level = price;
    }
    std::memcpy(static_cast<void*>(to), &pair, sizeof pair);
  }

  // Twice the depth, so that a move of fixed length fits at any level.
  std::array<Price, std::size_t{2} * Instrument::kMaxDepth> levels_;
};

// One entry of a book message.
struct BookUpdate {
  Price price;
  std::uint32_t rpt_seq = 0;
  char type = 0;
  BookAction action = BookAction::kNew;
  std::uint8_t level = 0;
};

[[nodiscard]] inline BookUpdate ReadBookUpdate(const Message& message,
                                               const std::byte* entry) noexcept {
  namespace fields = wire::book;
  return {message.PriceIn(entry, fields::kPrice), message.Layout().rpt_seq.In(entry),
          fields::kType.In(entry), BookAction{fields::kAction.In(entry)}, fields::kLevel.In(entry)};
}

struct Book {
  static constexpr std::size_t kImpliedDepth = 2;
  static constexpr std::size_t kSides = 2;

  // Bids, then asks.
  std::array<BookSide, kSides> real;
  std::array<BookSide, kSides> implied;

  void Forget() noexcept { *this = {}; }
  void Clear() noexcept {
    for (BookSide& side : real) side.Clear();
    for (BookSide& side : implied) side.Clear();
  }

  // True if a best price may have changed.
  bool Apply(const BookUpdate& update, std::size_t depth, bool with_implieds) noexcept {
    const auto apply = [&](BookSide& side, std::size_t side_depth) {
      const Price best = side.Best();
      side.Apply(update.action, update.level, update.price, side_depth);
      return side.Best() != best;
    };
    const auto real_side = static_cast<std::uint8_t>(update.type - wire::book::kBid);
    const auto implied_side = static_cast<std::uint8_t>(update.type - wire::book::kImpliedBid);
    if (real_side < kSides) [[likely]] {
      return apply(real[real_side], depth);
    }
    if (implied_side < kSides) return with_implieds && apply(implied[implied_side], kImpliedDepth);
    if (update.type == wire::book::kEmptyBook) Clear();
    return update.type == wire::book::kEmptyBook;
  }

  [[nodiscard]] bool IsKnown(std::size_t depth) const noexcept {
    return real[0].IsKnown(depth) && real[1].IsKnown(depth) && implied[0].IsKnown(kImpliedDepth) &&
           implied[1].IsKnown(kImpliedDepth);
  }

  // Whether a best price that is known here differs in `other`.
  [[nodiscard]] bool Contradicts(const Book& other) const noexcept {
    const auto differs = [&](std::size_t side) {
      return real[side].Best() != BookSide::kUnknown &&
             real[side].Best() != other.real[side].Best();
    };
    return differs(0) || differs(1);
  }

  // Nothing if it is unknown.
  [[nodiscard]] std::optional<Quote> Top() const noexcept {
    return IfKnown({real[0].Best(), real[1].Best()});
  }

  [[nodiscard]] std::optional<Quote> TopWithImplieds() const noexcept {
    // Unknown is the lowest price and empty the highest, so the lower of two is right unless both
    // are bids with a price.
    const auto [low_bid, high_bid] = std::minmax({real[0].Best(), implied[0].Best()});
    return IfKnown({low_bid == BookSide::kUnknown || high_bid.IsNone() ? low_bid : high_bid,
                    std::min(real[1].Best(), implied[1].Best())});
  }

 private:
  // One empty side is enough to know that there is no midpoint.
  [[nodiscard]] static std::optional<Quote> IfKnown(Quote top) noexcept {
    if (top.bid != BookSide::kUnknown && top.ask != BookSide::kUnknown) return top;
    if (top.bid.IsNone() || top.ask.IsNone()) return Quote{};
    return std::nullopt;
  }
};

}  // namespace fxfix
