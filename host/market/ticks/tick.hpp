// One record of a tick file in any format, and the options and callbacks of its readers.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "host/base/tables/csv_table.hpp"
#include "host/base/tables/piece_options.hpp"
#include "host/base/values/error.hpp"
#include "host/base/values/progress.hpp"
#include "host/base/values/time_zone.hpp"
#include "host/market/events/market_listener.hpp"
#include "host/market/ticks/given_columns.hpp"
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
    kResent,   // a trade or a correction that may have come before
    kUnclear,  // the row cannot be read for certain, so no window may depend on it
    kQuote,
    kNoQuote,     // the best bid and ask are unknown from here on
    kGap,         // something is missing since the instrument's last tick, or since `missing_from`
    kChannelGap,  // as kGap, but for every instrument
    kFixing,
    kStatistic,  // a fixing or a settlement from a series of its own, which shows no coverage
  };

  Kind kind = Kind::kOther;
  Symbol symbol;  // blank if only the id is given
  SecurityId id = SecurityId::kNone;
  Trade trade;  // its time serves every kind
  Quote quote;
  TradeId trade_id = TradeId::kNone;
  std::uint64_t serial = 0;       // a trade's sequence number or id, or a hash of it; zero for none
  std::uint32_t rpt_seq = 0;      // zero for none
  bool has_sending_time = false;  // where the rulebook asks for the time of the match
  Timestamp missing_from = kMaxTime;
  const ReferencePrice* published = nullptr;  // of kFixing and kStatistic
  std::string_view objection{};   // of kUnclear: an error message, with the place and the remedy
  bool has_vendors_time = false;  // in a file whose trades have the exchange's, which is earlier
};

// A change of trading status, or a reset of the order book. It shows nothing about coverage.
struct StateChange {
  Timestamp time;
  std::optional<TradingStatus> status;  // none for a reset
  // It names an instrument, or a group and perhaps one product in it, or else is for all.
  SecurityId id = SecurityId::kNone;
  Symbol symbol{};
  Symbol group{};
  Symbol asset{};
};

// A valid file of a kind that cannot give a fixing, such as bars. Other files may still serve.
class UnusableFileError : public Error {
 public:
  using Error::Error;
};

struct TickVisitor {
  // Each callback is optional.
  std::function<void(const Tick&)> tick;
  std::function<void(const Instrument&)> instrument;
  std::function<void(SecurityId, Symbol, Span)> name;  // and when it holds
  std::function<void(const ListedExpiry&)> expiry;
  std::function<void(const Symbol&, const ReferencePrice&)> settlement;
  std::function<void(const StateChange&)> state;
  ProgressObserver progress;
};

struct TickOptions {
  FeedReading reading;
  Spelling spelling;
  std::optional<TimeZone> zone;   // for times without a zone
  std::optional<Date> date;       // for times without a date
  std::vector<Symbol> symbols{};  // one of them is that of a file that names none
  std::vector<GivenColumn> columns{};
  std::optional<EqualTimes> equal_times{};
  PieceOptions pieces{};
};

// Known once a file has been read.
struct TickFacts {
  std::uint64_t records = 0;
  std::uint64_t definitions = 0;
  bool has_trades = false;  // it holds every trade, if there were any
  bool has_quotes = false;  // it holds every change of the best bid and ask
  bool has_fills = false;
  bool needs_display_factor = false;  // its prices are in the feed's units, not conventional ones
  bool has_trade_ids = false;         // its serials name trades, and not the packets that held them
  bool has_unordered_instants = false;  // nothing shows the order of the rows of one instant
  bool may_be_off_grid = false;         // its prices may have been inverted, averaged or adjusted
  // The vendor states that it holds all that was received in this range, without its end.
  std::optional<Timestamp> starts;
  std::optional<Timestamp> ends;
  std::vector<std::pair<Symbol, Span>> requested;  // the instruments to which that applies
  // Of FIX: the MsgSeqNum of its first and last messages, or zeros.
  std::optional<std::pair<std::uint64_t, std::uint64_t>> messages;
  std::optional<std::string> warning;
  FileDescription description;
};

// None unless it is a whole number of billionths that fits.
[[nodiscard]] inline Price ToPrice(const Decimal& number) noexcept {
  constexpr Decimal kLimit{9'000'000'000, 0};
  const Decimal exact = number.Trimmed();
  if (exact.Places() > Price::kPlaces || exact > kLimit || -exact > kLimit) return {};
  return {static_cast<std::int64_t>(exact.Trimmed(Price::kPlaces).Units())};
}

}  // namespace fxfix
