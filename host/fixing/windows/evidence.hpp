// All that is known about one instrument in one window: its sums, and what may be missing from
// them.
#pragma once

#include <cstdint>
#include <optional>

#include "host/market/events/market_listener.hpp"
#include "host/rules/schedule.hpp"

namespace fxfix {

struct Flaws {
  bool never_seen = false;                 // nothing ties the instrument to a channel of the input
  bool channel_absent = false;             // its channel is known, and not in the input
  std::optional<Timestamp> complete_from;  // after the window's start
  std::optional<Timestamp> proven_until;   // before its end
  std::uint64_t lost_packets = 0;
  bool restarted = false;
  bool missed = false;
  bool disorder = false;
  bool unmatched = false;  // a correction or a resent trade
  bool no_room = false;
  bool engines_differ = false;
  // These are of a vendor's file.
  bool vendor_gap = false;
  bool no_trades = false;
  bool no_fills = false;
  bool no_tick = false;
  bool book_unknown = false;  // matters only if the rule comes to the midpoint

  friend bool operator==(const Flaws&, const Flaws&) = default;
};

// How far a window has come. Only a live run sees any but the last.
enum class Stage : std::uint8_t {
  kOpen,
  kEnded,    // by the clock, and not yet by the feed
  kOverdue,  // so long ago that the feed may never prove it
  kClosed,
};

struct Evidence {
  FixingPlan plan;
  std::optional<Instrument> instrument;  // none if it was never defined
  SlotSums sums;
  Timestamp read_at;  // until which the last quote counts
  Flaws flaws;
  std::uint32_t unapplied_corrections = 0;
  std::optional<Timestamp> halted;
  std::optional<Price> published;
  Stage stage = Stage::kClosed;
  enum class Origin : std::uint8_t { kFeed, kTicks, kTradesAlone };
  Origin origin = Origin::kFeed;
};

constexpr auto NamesOf(Evidence::Origin /*unused*/) {
  return NameList("feed", "ticks", "trades-alone");
}

struct Settlement {
  Symbol symbol;
  Date date{};
  Decimal price;
  bool is_final = false;

  friend bool operator==(const Settlement&, const Settlement&) = default;
};

}  // namespace fxfix
