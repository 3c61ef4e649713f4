// Keeps only those ticks of one file that matter to a window. The file may be in any order: by
// time, or one instrument after another.
#pragma once

#include <map>
#include <optional>
#include <vector>

#include "host/market/ticks/activity.hpp"
#include "host/market/ticks/cached_map.hpp"
#include "host/market/ticks/row_mix.hpp"
#include "host/market/ticks/tick_slice.hpp"
#include "host/rules/schedule.hpp"

namespace fxfix {

// A tick further than this from a window does not show coverage: the file may skip the time
// between.
inline constexpr Duration kNearWindow = std::chrono::hours{1};

struct FilteredFile {
  std::string name;
  TickFacts facts;
  // Only the keys of `plans` name a procedure.
  std::map<FixingKey, TickSlice> slices;
  std::map<FixingKey, TickSlice> empty_slices;  // of instruments that were requested and are quiet
  std::map<FixingKey, FixingPlan> plans;  // of each window that it touches, for any instrument
  std::optional<Span> covered;
  // The last part of the key is whether it is rounded.
  std::map<std::tuple<Date, Symbol, ReferencePrice::Kind, bool>, ReferencePrice> settlements;
  std::map<FixingKey, ReferencePrice> published;  // from statistics
  std::vector<StateChange> states;
};

class WindowFilter {
 public:
  WindowFilter(Schedule& schedule, std::string name) : schedule_(schedule) {
    file_.name = std::move(name);
  }

  // The symbol is blank for an instrument that is not wanted. Throws Error if a window depends on
  // a tick that is unclear.
  void Add(const Tick& tick, const Symbol& symbol);
  void AddSettlement(Symbol symbol, const ReferencePrice& price);
  void AddState(const StateChange& change);
  [[nodiscard]] FilteredFile Finish(TickFacts facts) &&;

 private:
  // The windows near one hour.
  struct Hour {
    std::vector<Window> windows;
    std::multimap<Symbol, Window> by_symbol;
  };

  // A time in which every tick is near the same windows, so that they are looked up only once.
  struct Stretch {
    Window times{};
    std::uint64_t number = 0;
    const Hour* hour = nullptr;
    std::vector<std::pair<Window, Activity*>> near;
  };

  // Where an instrument's ticks go, for a window that they are near.
  struct NearSlice {
    Window window;
    Window counted;
    TickSlice* slice = nullptr;
    Activity* activity = nullptr;
  };

  struct InstrumentHistory {
    void Add(const Tick& tick);

    std::optional<Timestamp> last;
    std::array<Timestamp, 2> last_by_clock{};  // the exchange's, and the vendor's
    std::vector<Span> gaps;
    std::vector<Span> disorder;
    bool trades = false;
    bool is_quoted = false;
    std::map<Window, Activity> near;
    std::uint64_t stretch = 0;  // for which the slices hold
    std::vector<NearSlice> slices;
  };

  const Hour& HourOf(Timestamp time);
  void EnterStretch(Timestamp time);
  void FindSlices(const Tick& tick, const Symbol& symbol, InstrumentHistory& history);
  void AddNear(const Tick& tick, const Symbol& symbol, const NearSlice& near);

  void AddStatistic(Symbol symbol, const ReferencePrice& price);
  void Keep(const Tick& tick, const Symbol& symbol, Window window, TickSlice& slice) const;
  void KeepWithinLimits(const Tick& tick, const Symbol& symbol, Window window, TickSlice& slice);
  [[nodiscard]] Span CoveredNear(Window window, Duration margin) const;
  [[nodiscard]] bool MayLackLastTrade(const FixingKey& key, const TickSlice& slice) const;
  void Judge(const FixingKey& key, TickSlice& slice);

  Schedule& schedule_;
  std::map<std::chrono::sys_time<std::chrono::hours>, Hour> hours_;
  std::map<FixingKey, FixingPlan> plans_;
  std::map<Window, Activity> near_;  // of any instrument
  Stretch stretch_;
  CachedMap<Symbol, InstrumentHistory> histories_;
  std::vector<Span> channel_gaps_;
  std::map<Window, std::size_t> kept_;  // trades and quotes, of all instruments
  RowMix mix_;
  Timestamp previous_;
  std::uint64_t rewinds_ = 0;
  Duration max_disorder_{};  // between instruments
  FilteredFile file_;
};

}  // namespace fxfix
