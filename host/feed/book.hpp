// The bids and asks of one instrument, by price level. Sizes play no part in a fixing.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <limits>
#include <optional>

#include "host/core/event.hpp"
#include "host/core/instrument.hpp"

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

  // Levels count from 1. What cannot be followed makes the side unknown: sources disagree on what
  // DeleteThru and DeleteFrom do.
  void Apply(BookAction action, std::size_t level, Price price, std::size_t depth) noexcept {
    const std::size_t index = level - 1;
    if (price.IsNone()) price = kUnknown;
    if (index >= depth) [[unlikely]] {
      Forget();
    } else if (action == BookAction::kChange || action == BookAction::kOverlay) {
      levels_[index] = price;
    } else if (action == BookAction::kNew) {
      for (std::size_t i = index; i < depth; ++i) std::swap(price, levels_[i]);
    } else if (action == BookAction::kDelete) {
      // If the book is deeper than the feed shows, the same event refills the last level.
      price = Price{};
      for (std::size_t i = depth; i-- > index;) std::swap(price, levels_[i]);
    } else {
      Forget();  // NOLINT(bugprone-branch-clone): the first branch guards the index
    }
  }

 private:
  std::array<Price, Instrument::kMaxDepth> levels_;
};

struct Book {
  static constexpr std::size_t kImpliedDepth = 2;

  BookSide bids;
  BookSide asks;
  BookSide implied_bids;
  BookSide implied_asks;

  void Forget() noexcept { *this = {}; }
  void Clear() noexcept {
    for (BookSide* side : {&bids, &asks, &implied_bids, &implied_asks}) side->Clear();
  }

  // Nothing if it is unknown.
  [[nodiscard]] std::optional<Quote> Top() const noexcept {
    return IfKnown({bids.Best(), asks.Best()});
  }

  [[nodiscard]] std::optional<Quote> TopWithImplieds() const noexcept {
    // Unknown is the least price and empty the greatest, so the lower of two is right unless both
    // are bids with a price.
    const auto [low_bid, high_bid] = std::minmax({bids.Best(), implied_bids.Best()});
    return IfKnown({low_bid == BookSide::kUnknown || high_bid.IsNone() ? low_bid : high_bid,
                    std::min(asks.Best(), implied_asks.Best())});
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
