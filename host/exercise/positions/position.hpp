// A desk's positions in options and futures.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "host/market/events/instrument.hpp"
#include "host/rules/calendar.hpp"

namespace fxfix {

enum class PositionType : std::uint8_t { kCall, kPut, kFuture };
constexpr auto NamesOf(PositionType /*unused*/) { return NameList("call", "put", "future"); }

// +1 if a long position is long the future, else -1.
[[nodiscard]] constexpr int SideOf(PositionType type) noexcept {
  return type == PositionType::kPut ? -1 : 1;
}

struct Position {
  // These keep a position's value, and the sum of millions of values, within 128 bits.
  static constexpr std::int64_t kMaxQuantity = 1'000'000'000;
  static constexpr Decimal kMaxStrike{100'000, 0};
  static constexpr int kMaxStrikePlaces = 12;

  std::string account;
  Symbol product;  // an option's code in any system, or a future's symbol
  Date expiry{};
  PositionType type = PositionType::kCall;
  std::optional<Decimal> strike;  // for a future, the price at which it is held, if given
  std::int64_t quantity = 0;      // short is negative
  std::optional<Symbol> underlying;
  std::size_t line = 0;

  [[nodiscard]] bool IsOption() const noexcept { return type != PositionType::kFuture; }
};

struct Portfolio {
  std::string path;
  std::vector<Position> positions;

  // "positions.csv:12"
  [[nodiscard]] std::string PlaceOf(const Position& position) const {
    return path + ":" + std::to_string(position.line);
  }
};

}  // namespace fxfix
