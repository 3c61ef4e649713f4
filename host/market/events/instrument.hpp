// An instrument's definition, and the ids of instruments and channels.
#pragma once

#include <cstdint>
#include <optional>

#include "host/base/values/decimal.hpp"
#include "host/base/values/symbol.hpp"
#include "host/base/values/time.hpp"
#include "host/market/events/price.hpp"

namespace fxfix {

// The exchange's number for an instrument. It may be reused once the instrument has expired.
enum class SecurityId : std::int32_t { kNone = 0x7fff'ffff };

// The exchange's number for a market data channel, such as 314.
enum class ChannelId : std::uint16_t {};

struct Instrument {
  static constexpr std::uint8_t kMaxDepth = 10;

  SecurityId id{};
  Symbol symbol{};
  Symbol group{};  // status messages may name the group in place of the instrument
  Decimal display_factor{};
  Decimal tick{};  // in conventional units
  std::optional<ChannelId> channel{};
  std::uint8_t depth = kMaxDepth;  // levels in its order book

  [[nodiscard]] Decimal Conventional(Price price) const noexcept {
    return Decimal(price.billionths, Price::kPlaces) * display_factor;
  }
  [[nodiscard]] bool HasUsualFactor() const noexcept { return display_factor.Digits() == 1; }
  friend bool operator==(const Instrument&, const Instrument&) = default;
};

}  // namespace fxfix
