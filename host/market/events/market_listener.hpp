// The market events that a source, whether packets or tick files, passes on in order of time.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>

#include "host/base/values/interface.hpp"
#include "host/market/events/instrument.hpp"
#include "host/market/events/trade.hpp"
#include "host/rules/listed_expiry.hpp"
#include "host/rules/schedule.hpp"

namespace fxfix {

// The listener's handle for an instrument that it tracks.
enum class InstrumentIndex : std::uint16_t {};
inline constexpr std::size_t kMaxInstruments = 4096;

// The source's handle for a channel: one ordered stream of events.
enum class ChannelIndex : std::uint8_t {};
inline constexpr std::size_t kMaxChannels = 128;

template <typename Handle>
[[nodiscard]] constexpr std::size_t IndexOf(Handle handle) noexcept {
  return static_cast<std::size_t>(handle);
}

// The exchange's number for a match. A sweep repeats it at each price.
enum class TradeId : std::uint32_t { kNone = 0xffff'ffff };

// A span of time. Both ends are included.
struct Span {
  Timestamp from;
  Timestamp to;

  [[nodiscard]] constexpr bool Overlaps(Window window) const noexcept {
    return from < window.end && to >= window.start;
  }
};

// The spans for which a source has every event of one instrument, around one window.
struct Coverage {
  struct Extent {
    Span span;
    bool has_gap = false;
    bool is_disordered = false;
    bool has_repeats = false;         // a record may stand twice
    bool is_disputed = false;         // two files differ, and nothing tells which is right
    bool is_silent = false;           // there is no record for so long that a part may be missing
    bool is_joined_on_trust = false;  // nothing shows that one file starts where another ends
  };

  std::optional<Extent> trades;  // in which it has every trade
  std::optional<Extent> quotes;  // in which it has every change of the best bid and ask
  bool has_fills = true;
  bool has_last_trade = true;  // it shows for certain which trade was the last before the end
  bool has_tick = true;        // if not, the instrument's tick is a stand-in: the finest price step
};

// Packets that were lost on every line, and that TCP replay did not recover.
struct Hole {
  Span span;
  std::uint64_t packets = 0;  // zero if the numbers restarted, so that the count is unknown
};

// A packet that was used, and that may be corrupt.
struct DisputedPacket {
  std::uint32_t number = 0;
  Span span;
  bool has_trades = false;
  bool has_quotes = false;  // if so, the best bid and ask are unknown until they are next passed on
  bool has_definition = false;  // if so, it is in doubt until the next one
};

struct Correction {
  // kUnspecified: the source marks the trade as amended, but not how or when.
  enum class Kind : std::uint8_t { kAdjust, kCancel, kUnspecified };

  Kind kind = Kind::kCancel;
  TradeId id = TradeId::kNone;
  Trade trade;  // its time is the correction's own
};

// A fixing or settlement price that the exchange has published.
struct ReferencePrice {
  enum class Kind : std::uint8_t { kFixing, kPreliminarySettlement, kFinalSettlement };

  Kind kind = Kind::kFixing;
  Timestamp time;            // of its calculation, which may be well before it was sent
  std::optional<Date> date;  // to which it belongs
  Price price;
  bool from_snapshot = false;  // it was first sent earlier than `time`, perhaps much earlier
  bool is_rounded = false;     // a settlement at the trading tick, and not at the clearing tick
  Timestamp sent = time;
  bool is_withdrawn = false;  // the exchange deleted it, or the copies of its packet differ
};

// kNotOpen is any other state without matching, such as the pre-open or the close.
enum class TradingStatus : std::uint8_t { kOpen, kHalted, kNotOpen };

class MarketListener : public Interface {
 public:
  // Nothing if the instrument is of no interest. A symbol always gets the same handle.
  virtual std::optional<InstrumentIndex> OnDefinition(const Instrument& instrument) noexcept = 0;
  virtual void OnListedExpiry(const ListedExpiry& expiry) noexcept = 0;
  // The channel that carries the instrument. This comes before any of its events.
  virtual void OnChannel(InstrumentIndex index, ChannelIndex channel) noexcept = 0;

  // A source without packet numbers states what it covers of each window, before any event.
  virtual void OnCoverage(const FixingPlan& plan, const Coverage& coverage) noexcept = 0;

  // A source with packet numbers proves its coverage as it goes, with the next calls. From
  // this time on, every event of the channel is either passed on or inside a hole.
  virtual void OnJoin(ChannelIndex channel, Timestamp complete_from) noexcept = 0;
  // No event of the channel before this time is still to come.
  virtual void OnProgress(ChannelIndex channel, Timestamp time) noexcept = 0;
  // Of several calls of that in a row, all before this time, the last alone would do.
  [[nodiscard]] virtual Timestamp NextProgressDue(ChannelIndex /*channel*/) const noexcept {
    return kMinTime;
  }
  // It counts against each instrument of the channel, until OnHolesSettled names that instrument.
  virtual void OnHole(ChannelIndex channel, const Hole& hole) noexcept = 0;
  // `touched` is true if the holes since the instrument's last event held events of its own.
  virtual void OnHolesSettled(InstrumentIndex index, bool touched) noexcept = 0;
  // Events of the instrument are missing, for a reason other than a hole.
  virtual void OnMissed(InstrumentIndex index, Span span) noexcept = 0;
  virtual void OnDisputed(InstrumentIndex index, const DisputedPacket& packet) noexcept = 0;
  // From a packet that was dropped. Another copy may have been passed on, or may still be.
  virtual void OnDroppedTrade(InstrumentIndex index, const Trade& trade, TradeId id) noexcept = 0;
  virtual void OnDroppedCorrection(InstrumentIndex index,
                                   const Correction& correction) noexcept = 0;

  virtual void OnTrade(InstrumentIndex index, const Trade& trade, TradeId id) noexcept = 0;
  // A trade that the rulebook's assumptions about the feed exclude.
  virtual void OnExcludedTrade(InstrumentIndex /*index*/, const Trade& /*trade*/,
                               TradeId /*id*/) noexcept {}
  // A trade or a correction that may have been passed on before. A correction comes without an id.
  virtual void OnResentTrade(InstrumentIndex index, const Trade& trade, TradeId id) noexcept = 0;
  virtual void OnCorrection(InstrumentIndex index, const Correction& correction) noexcept = 0;
  // The best bid and ask from this time on; nothing if they are unknown, as they are at first.
  virtual void OnQuote(InstrumentIndex index, Timestamp time,
                       const std::optional<Quote>& top) noexcept = 0;
  virtual void OnReferencePrice(InstrumentIndex index, const ReferencePrice& price) noexcept = 0;
  // It holds until the next status, or the instrument's next trade.
  virtual void OnTradingStatus(InstrumentIndex index, Timestamp time,
                               TradingStatus status) noexcept = 0;
  // The exchange has withdrawn the order book, and will send it anew.
  virtual void OnReset(InstrumentIndex index, Timestamp time) noexcept = 0;
};

}  // namespace fxfix
