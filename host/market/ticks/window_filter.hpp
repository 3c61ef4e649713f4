// Keeps of one tick file what bears on a window, and no more. The file may be in any order: by
// time, or one instrument after another.
#pragma once

#include <map>
#include <optional>
#include <vector>

#include "host/market/ticks/tick.hpp"
#include "host/rules/schedule.hpp"

namespace fxfix {

// A tick further from a window than this says nothing of it: the file may have left off in between.
inline constexpr Duration kNearWindow = std::chrono::hours{1};

struct TickKey {
  Timestamp start;
  Timestamp end;
  Symbol symbol;

  friend auto operator<=>(const TickKey&, const TickKey&) = default;
};

struct TimedTop {
  Timestamp time;
  std::optional<Quote> top;
};

struct KeptTrade {
  Tick::Kind kind = Tick::Kind::kTrade;
  TradeId id = TradeId::kNone;
  Trade trade;
};

// What one file has of one instrument around one window.
struct TickSlice {
  Span covered;  // over which the file is taken to hold all of the instrument
  SecurityId id = SecurityId::kNone;
  std::vector<TimedTop> tops;     // the last before the window, and those in it
  std::vector<KeptTrade> trades;  // those in it, and the corrections from its start on
  std::optional<Price> published;
  bool has_gap = false;
  bool is_disordered = false;
};

struct SievedFile {
  std::string name;
  TickFacts facts;
  std::map<TickKey, TickSlice> slices;
  std::map<TickKey, FixingPlan> plans;  // of each window that it touches, for any instrument
  std::optional<Span> covered;
};

class WindowFilter {
 public:
  explicit WindowFilter(Schedule& schedule) : schedule_(schedule) {}

  // The symbol is blank for an instrument that is not wanted.
  void Add(const Tick& tick, Symbol symbol);
  [[nodiscard]] SievedFile Finish(std::string name, TickFacts facts) &&;

 private:
  // The windows near some hour.
  struct Hour {
    std::vector<Window> windows;
    std::multimap<Symbol, Window> by_symbol;
  };

  struct Track {
    std::optional<Timestamp> last;
    std::vector<Span> gaps;
    std::vector<Span> disorder;
  };

  const Hour& HourOf(Timestamp time);
  void Keep(const Tick& tick, Window window, TickSlice& slice) const;

  Schedule& schedule_;
  std::map<std::chrono::sys_time<std::chrono::hours>, Hour> hours_;
  std::map<TickKey, FixingPlan> plans_;
  std::map<TickKey, Span> near_;  // the ticks of any instrument; the key has no symbol
  std::map<Symbol, Track> tracks_;
  std::vector<Span> channel_gaps_;
  Duration most_disorder_{};  // between instruments
  SievedFile file_;
};

}  // namespace fxfix
