// Evidence: one instrument's sums in one window, and what may be missing from them.
#pragma once

#include <cstdint>
#include <optional>

#include "host/market/events/market_listener.hpp"
#include "host/rules/schedule.hpp"

namespace fxfix {

struct Flaws {
  bool never_seen = false;                 // nothing ties the instrument to a channel of the input
  bool channel_absent = false;             // its channel is known, and not in the input
  std::optional<Timestamp> complete_from;  // set if coverage starts after the window does
  std::optional<Timestamp> proven_until;   // set if coverage ends before the window does
  std::uint64_t lost_packets = 0;
  bool restarted = false;
  bool missed = false;
  bool disorder = false;
  bool unmatched = false;  // a correction or a resent trade matched no one trade
  bool no_room = false;
  bool engines_differ = false;
  // The next four apply to tick files only.
  bool vendor_gap = false;
  bool no_trades = false;
  bool no_fills = false;
  bool no_tick = false;
  bool book_unknown = false;  // matters only if the midpoint tier is reached

  friend bool operator==(const Flaws&, const Flaws&) = default;
};

// A window's progress. Only a live run sees stages other than kClosed.
enum class Stage : std::uint8_t {
  kOpen,
  kEnded,    // by the clock, but not yet by the feed
  kOverdue,  // ended so long ago that the feed may never prove it
  kClosed,
};

struct Evidence {
  FixingPlan plan;
  std::optional<Instrument> instrument;  // none if it was never defined
  SlotSums sums;
  Timestamp read_at;  // the last quote counts until this time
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
