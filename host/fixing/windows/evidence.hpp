// Evidence: one instrument's sums in one window, and what may be missing from them.
#pragma once

#include <array>
#include <cstdint>
#include <optional>

#include "host/engine/engine_kind.hpp"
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
  bool ticks_lost = false;  // from which the sums had to be recomputed
  bool disputed = false;    // two copies of a packet, or two files, differ
  bool dropped = false;     // a trade came in a packet that could not be used
  // The next six apply to tick files only.
  bool vendor_gap = false;
  bool repeated = false;
  bool silence = false;
  bool no_trades = false;
  bool no_fills = false;
  bool no_tick = false;
  bool book_unknown = false;  // matters only if the midpoint tier is reached
  // The pricer sets these two, and only for a synthetic price.
  bool spot_off_market = false;
  bool spot_undated = false;

  friend bool operator==(const Flaws&, const Flaws&) = default;
};

// Flaws that the feed showed by contradicting itself. A record of the packets used around a window
// may not show them, because they came later, or in a packet that was not used.
struct Contradictions {
  static constexpr std::array kFlaws{&Flaws::missed,   &Flaws::disorder, &Flaws::unmatched,
                                     &Flaws::disputed, &Flaws::dropped,  &Flaws::book_unknown};

  void Add(bool Flaws::*flaw) noexcept {
    for (std::size_t i = 0; i < kFlaws.size(); ++i) bits |= kFlaws[i] == flaw ? 1U << i : 0U;
  }
  // Of several disputed packets, the last that added a flaw is named.
  void Add(Contradictions found) noexcept {
    if (found.disputed_packet != 0 && (disputed_packet == 0 || (found.bits & ~bits) != 0))
      disputed_packet = found.disputed_packet;
    bits |= found.bits;
  }
  void AddTo(Flaws& flaws) const noexcept {
    for (std::size_t i = 0; i < kFlaws.size(); ++i) flaws.*kFlaws[i] |= (bits >> i & 1U) != 0;
  }
  friend bool operator==(const Contradictions&, const Contradictions&) = default;

  std::uint32_t bits = 0;  // one for each of kFlaws. Journals keep them, so the order is fixed.
  std::uint32_t disputed_packet = 0;  // its number, or zero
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
  Contradictions contradictions;  // they are among the flaws too
  // When each began, if it bears on the window.
  std::optional<Timestamp> halted;
  std::optional<Timestamp> not_open;
  std::optional<Timestamp> reset;
  bool is_joined_on_trust = false;
  // The future's own last trade or midpoint when the window closed, or else its first after that.
  // Only one within an hour of the window counts.
  std::optional<Price> market_price;
  // These two only under a rule with a tier of the last trade. That trade is the last before the
  // window's end, from an hour before its start on. None if anything since may be missing.
  std::optional<Trade> last_trade;
  Quote closing_quote;
  std::optional<Price> published;
  Stage stage = Stage::kClosed;
  enum class Origin : std::uint8_t { kFeed, kTicks, kTradesAlone };
  Origin origin = Origin::kFeed;
  std::optional<EngineKind> engine;  // that made the sums; a store does not keep it
  bool lacks_sums = false;           // the card has failed, so the control path recomputes them
};

constexpr auto NamesOf(Evidence::Origin /*unused*/) {
  return NameList("feed", "ticks", "trades-alone");
}

struct Settlement {
  Symbol symbol;
  Date date{};
  Decimal price;
  bool is_final = false;
  bool is_rounded = false;    // to the trading tick
  bool is_withdrawn = false;  // if so, the last settlement given is no longer final

  // A settlement replaces another of the same rank or a lower one.
  [[nodiscard]] int Rank() const noexcept { return (is_final ? 2 : 0) + (is_rounded ? 0 : 1); }
  friend bool operator==(const Settlement&, const Settlement&) = default;
};

}  // namespace fxfix
