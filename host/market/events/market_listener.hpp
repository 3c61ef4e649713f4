// What a source of market data tells its consumer, in the order of the market.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>

#include "host/market/events/instrument.hpp"
#include "host/market/events/trade.hpp"
#include "host/rules/listed_expiry.hpp"

namespace fxfix {

// The listener's handle for an instrument that it wants to hear about.
enum class InstrumentIndex : std::uint16_t {};
inline constexpr std::size_t kMaxInstruments = 4096;

// The source's handle for one ordered stream of events, such as a channel.
enum class ChannelIndex : std::uint8_t {};
inline constexpr std::size_t kMaxChannels = 128;

template <typename Handle>
[[nodiscard]] constexpr std::size_t IndexOf(Handle handle) noexcept {
  return static_cast<std::size_t>(handle);
}

// The exchange's number for a match. A sweep repeats it at each price.
enum class TradeId : std::uint32_t { kNone = 0xffff'ffff };

// Times between which something is unknown. Both ends are included.
struct Span {
  Timestamp from;
  Timestamp to;

  [[nodiscard]] constexpr bool Overlaps(Window window) const noexcept {
    return from < window.end && to >= window.start;
  }
};

struct Hole {
  Span span;
  std::uint64_t packets = 0;  // zero if the numbers restarted, so that nobody can say
};

struct Correction {
  enum class Kind : std::uint8_t { kAdjust, kCancel };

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
  // The lane that carries the instrument. Told before any of its events.
  virtual void OnChannel(InstrumentIndex instrument_index, ChannelIndex channel) noexcept = 0;

  // Every event of the lane from this time on will be told, or lie in a hole.
  virtual void OnJoin(ChannelIndex channel, Timestamp complete_from) noexcept = 0;
  // No event of the lane before this time is still to come.
  virtual void OnProgress(ChannelIndex channel, Timestamp time) noexcept = 0;
  // Puts each instrument of the lane in doubt, until OnHolesSettled names it.
  virtual void OnHole(ChannelIndex channel, const Hole& hole) noexcept = 0;
  // Whether the holes since the instrument was last heard of held anything of its own.
  virtual void OnHolesSettled(InstrumentIndex instrument_index, bool touched) noexcept = 0;
  // Events of the instrument went untold, for another reason than a hole.
  virtual void OnMissed(InstrumentIndex instrument_index, Span span) noexcept = 0;

  virtual void OnTrade(InstrumentIndex instrument_index, const Trade& trade,
                       TradeId id) noexcept = 0;
  // One that the reading of the feed does not count.
  virtual void OnExcludedTrade(InstrumentIndex /*watch*/, const Trade& /*trade*/,
                               TradeId /*id*/) noexcept {}
  // A trade or a correction that may have been told before. A correction comes without an id.
  virtual void OnResentTrade(InstrumentIndex instrument_index, const Trade& trade,
                             TradeId id) noexcept = 0;
  virtual void OnCorrection(InstrumentIndex instrument_index,
                            const Correction& correction) noexcept = 0;
  // The top of the book from this time on; nothing if it is unknown, as it is at first.
  virtual void OnTop(InstrumentIndex instrument_index, Timestamp time,
                     const std::optional<Quote>& top) noexcept = 0;
  virtual void OnReferencePrice(InstrumentIndex instrument_index,
                                const ReferencePrice& price) noexcept = 0;
  virtual void OnHalt(InstrumentIndex instrument_index, Timestamp time) noexcept = 0;
};

}  // namespace fxfix
