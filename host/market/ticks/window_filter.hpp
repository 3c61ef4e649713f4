// Keeps only those ticks of one file that matter to a window. The file may be in any order: by
// time, or one instrument after another.
#pragma once

#include <map>
#include <optional>
#include <vector>

#include "host/market/ticks/tick.hpp"
#include "host/rules/schedule.hpp"

namespace fxfix {

// A tick further than this from a window does not show coverage: the file may skip the time
// between.
inline constexpr Duration kNearWindow = std::chrono::hours{1};

struct TimedTop {
  Timestamp time;
  std::optional<Quote> top;
};

struct KeptTick {
  Tick::Kind kind = Tick::Kind::kTrade;
  TradeId id = TradeId::kNone;
  Trade trade;
};

// What one file has of one instrument around one window.
struct TickSlice {
  Span covered;  // in which the file is assumed to hold all of the instrument's ticks
  SecurityId id = SecurityId::kNone;
  std::vector<TimedTop> tops;    // the last before the window, and those in it
  std::vector<KeptTick> trades;  // those in it, and the corrections from its start on
  std::vector<ReferencePrice> published;
  bool has_gap = false;
  bool is_disordered = false;
};

struct FilteredFile {
  std::string name;
  TickFacts facts;
  std::map<FixingKey, TickSlice> slices;
  std::map<FixingKey, FixingPlan> plans;  // of each window that it touches, for any instrument
  std::optional<Span> covered;
  std::map<std::tuple<Date, Symbol, ReferencePrice::Kind>, ReferencePrice> settlements;
};

class WindowFilter {
 public:
  explicit WindowFilter(Schedule& schedule) : schedule_(schedule) {}

  // The symbol is blank for an instrument that is not wanted.
  void Add(const Tick& tick, Symbol symbol);
  void AddSettlement(Symbol symbol, const ReferencePrice& price);
  [[nodiscard]] FilteredFile Finish(std::string name, TickFacts facts) &&;

 private:
  // The windows near one hour.
  struct Hour {
    std::vector<Window> windows;
    std::multimap<Symbol, Window> by_symbol;
  };

  struct InstrumentHistory {
    std::optional<Timestamp> last;
    std::vector<Span> gaps;
    std::vector<Span> disorder;
  };

  const Hour& HourOf(Timestamp time);
  void Keep(const Tick& tick, Window window, TickSlice& slice) const;

  Schedule& schedule_;
  std::map<std::chrono::sys_time<std::chrono::hours>, Hour> hours_;
  std::map<FixingKey, FixingPlan> plans_;
  std::map<Window, Span> near_;  // the span of nearby ticks of any instrument
  std::map<Symbol, InstrumentHistory> histories_;
  std::vector<Span> channel_gaps_;
  Duration max_disorder_{};  // between instruments
  FilteredFile file_;
};

}  // namespace fxfix
