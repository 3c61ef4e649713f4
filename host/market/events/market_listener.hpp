// The market events that a source, whether packets or tick files, passes on in order of time.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>

#include "host/market/events/instrument.hpp"
#include "host/market/events/trade.hpp"
#include "host/rules/listed_expiry.hpp"
#include "host/rules/schedule.hpp"

namespace fxfix {

// The listener's handle for an instrument that it watches.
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

// A stretch of time. Both ends are included.
struct Span {
  Timestamp from;
  Timestamp to;

  [[nodiscard]] constexpr bool Overlaps(Window window) const noexcept {
    return from < window.end && to >= window.start;
  }
};

// What a source vouches for, of one instrument around one window.
struct Coverage {
  struct Extent {
    Span span;
    bool has_gap = false;
    bool is_disordered = false;
  };

  std::optional<Extent> trades;  // over which it holds every trade
  std::optional<Extent> quotes;  // and every change of the best bid and ask
  bool has_fills = true;
  bool has_tick = true;  // else the instrument's is only the finest step of a price
};

// Packets that were lost on every line, and that TCP replay did not bring.
struct Hole {
  Span span;
  std::uint64_t packets = 0;  // zero if the numbers restarted, so that nobody can say
};

struct Correction {
  // kUnspecified: the source marks the trade as amended, and says neither how nor when.
  enum class Kind : std::uint8_t { kAdjust, kCancel, kUnspecified };

  Kind kind = Kind::kCancel;
  TradeId id = TradeId::kNone;
  Trade trade;  // its time is the correction's own
};

// A price that the exchange has worked out.
struct ReferencePrice {
  enum class Kind : std::uint8_t { kFixing, kPreliminarySettlement, kFinalSettlement };

  Kind kind = Kind::kFixing;
  Timestamp time;
  std::optional<Date> date;  // to which it belongs
  Price price;
  bool from_snapshot = false;  // it was first sent earlier than `time`, perhaps much earlier
};

class MarketListener {
 public:
  MarketListener() = default;
  MarketListener(const MarketListener&) = delete;
  MarketListener& operator=(const MarketListener&) = delete;
  virtual ~MarketListener() = default;

  // Nothing if the instrument is of no interest. A symbol always gets the same handle.
  virtual std::optional<InstrumentIndex> OnDefinition(const Instrument& instrument) noexcept = 0;
  virtual void OnListedExpiry(const ListedExpiry& expiry) noexcept = 0;
  // The channel that carries the instrument. This comes before any of its events.
  virtual void OnChannel(InstrumentIndex index, ChannelIndex channel) noexcept = 0;

  // A source without packet numbers states what it covers of each window, before any event.
  virtual void OnCoverage(const FixingPlan& plan, const Coverage& coverage) noexcept = 0;

  // A source with packet numbers proves its coverage as it goes, with the next five calls.
  // Every event of the channel from this time on will be passed on, or lie in a hole.
  virtual void OnJoin(ChannelIndex channel, Timestamp complete_from) noexcept = 0;
  // No event of the channel before this time is still to come.
  virtual void OnProgress(ChannelIndex channel, Timestamp time) noexcept = 0;
  // It counts against each instrument of the channel, until OnHolesSettled names that instrument.
  virtual void OnHole(ChannelIndex channel, const Hole& hole) noexcept = 0;
  // Whether the holes since the instrument's last event held any of its own.
  virtual void OnHolesSettled(InstrumentIndex index, bool touched) noexcept = 0;
  // Events of the instrument are missing, for another reason than a hole.
  virtual void OnMissed(InstrumentIndex index, Span span) noexcept = 0;

  virtual void OnTrade(InstrumentIndex index, const Trade& trade, TradeId id) noexcept = 0;
  // One that the reading of the feed does not count.
  virtual void OnExcludedTrade(InstrumentIndex /*watch*/, const Trade& /*trade*/,
                               TradeId /*id*/) noexcept {}
  // A trade or a correction that may have been passed on before. A correction comes without an id.
  virtual void OnResentTrade(InstrumentIndex index, const Trade& trade, TradeId id) noexcept = 0;
  virtual void OnCorrection(InstrumentIndex index, const Correction& correction) noexcept = 0;
  // The best bid and ask from this time on; nothing if they are unknown, as they are at first.
  virtual void OnTop(InstrumentIndex index, Timestamp time,
                     const std::optional<Quote>& top) noexcept = 0;
  virtual void OnReferencePrice(InstrumentIndex index, const ReferencePrice& price) noexcept = 0;
  virtual void OnHalt(InstrumentIndex index, Timestamp time) noexcept = 0;
};

}  // namespace fxfix
