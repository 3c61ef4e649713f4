// One record of a tick file in any format, and the options and callbacks of its readers.
#pragma once

#include <functional>
#include <optional>
#include <string>

#include "host/base/tables/csv_table.hpp"
#include "host/base/values/progress.hpp"
#include "host/base/values/time_zone.hpp"
#include "host/market/events/market_listener.hpp"
#include "host/rules/feed_reading.hpp"

namespace fxfix {

struct Tick {
  enum class Kind : std::uint8_t {
    kOther,  // shows only that the file covers this time
    kTrade,
    kCancel,
    kAdjust,
    kAmended,  // a trade that the vendor marks as cancelled or inserted later, with no time for
               // that
    kQuote,
    kNoQuote,     // the best bid and ask are unknown from here on
    kGap,         // something is missing since the instrument's last tick
    kChannelGap,  // as kGap, but for every instrument
    kFixing,
  };

  Kind kind = Kind::kOther;
  Symbol symbol;  // blank if only the id is given
  SecurityId id = SecurityId::kNone;
  Trade trade;  // its time serves every kind, and its price kFixing too
  Quote quote;
  TradeId trade_id = TradeId::kNone;
};

struct TickVisitor {
  // Each callback is optional.
  std::function<void(const Tick&)> tick;
  std::function<void(const Instrument&)> instrument;
  std::function<void(SecurityId, Symbol)> name;
  std::function<void(const ListedExpiry&)> expiry;
  std::function<void(const Symbol&, const ReferencePrice&)> settlement;
  ProgressObserver progress;
};

struct TickOptions {
  FeedReading reading;
  Spelling spelling;
  std::optional<TimeZone> zone;  // for times without a zone
  std::optional<Date> date;      // for times without a date
};

// Known once a file has been read.
struct TickFacts {
  std::uint64_t records = 0;
  std::uint64_t definitions = 0;
  bool has_trades = false;  // it holds every trade, if there were any
  bool has_quotes = false;  // it holds every change of the best bid and ask
  bool has_fills = false;
  bool needs_display_factor = false;  // its prices are in the feed's units, not conventional ones
  std::optional<Timestamp> starts;    // as stated by the vendor
  std::optional<std::string> warning;
};

// None unless it is a whole number of billionths that fits.
[[nodiscard]] inline Price ToPrice(const Decimal& number) noexcept {
  constexpr Decimal kLimit{9'000'000'000, 0};
  const Decimal exact = number.Trimmed();
  if (exact.Places() > Price::kPlaces || exact > kLimit || -exact > kLimit) return {};
  return {static_cast<std::int64_t>(exact.Trimmed(Price::kPlaces).Units())};
}

}  // namespace fxfix
