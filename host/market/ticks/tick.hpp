// What a vendor's file tells, whatever its format.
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
    kOther,  // shows only that the file goes on
    kTrade,
    kCancel,
    kAdjust,
    kAmended,  // a trade that the vendor marks as cancelled or put in later, without saying when
    kQuote,
    kNoQuote,     // the top of the book is unknown from here on
    kGap,         // something is missing since the instrument's last tick
    kChannelGap,  // the same, and of any other instrument too
    kFixing,
  };

  Kind kind = Kind::kOther;
  Symbol symbol;  // blank if only the id is given
  SecurityId id = SecurityId::kNone;
  Trade trade;  // its time is that of any kind, and its price that of a fixing too
  Quote quote;
  TradeId trade_id = TradeId::kNone;
};

struct TickVisitor {
  // Any may be left out.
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
  std::optional<TimeZone> zone;  // of times that name none
  std::optional<Date> date;      // of times that name none
};

// Known once a file has been read.
struct TickFacts {
  std::uint64_t records = 0;
  std::uint64_t definitions = 0;
  bool has_trades = false;  // all of them, if there were any
  bool has_quotes = false;  // every change of the top
  bool has_fills = false;
  bool needs_display_factor = false;  // its prices are the feed's, and not conventional ones
  std::optional<Timestamp> starts;    // by the vendor's word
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
