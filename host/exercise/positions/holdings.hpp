// Groups the rows of a file by account and series.
#pragma once

#include <span>
#include <string_view>
#include <tuple>

#include "host/exercise/positions/position.hpp"

namespace fxfix {

using SeriesKey = std::tuple<Symbol, Date, PositionType, std::optional<Decimal>>;
using HoldingKey = std::pair<std::string_view, SeriesKey>;

// A future's lots differ in the price at which they are held, so that is no part of its key.
[[nodiscard]] SeriesKey SeriesKeyOf(const Position& position);

// A holding is all that one account has of one series. They are numbered from zero.
struct HoldingIndex {
  explicit HoldingIndex(std::span<const Position> positions);

  std::vector<std::uint32_t> of_position;
  std::vector<std::int64_t> totals;
  std::vector<std::uint32_t> sizes;  // in rows
};

}  // namespace fxfix
