// Tick files as a source of market events. A file need not be in order of time, so all are read
// first, and then each window's events are passed on in order.
#pragma once

#include <deque>
#include <map>
#include <vector>

#include "host/market/ticks/file_choice.hpp"
#include "host/market/ticks/symbol_map.hpp"
#include "host/market/ticks/tick_file.hpp"

namespace fxfix {

class TickSource {
 public:
  TickSource(Schedule& schedule, const KnownInstruments& known, TickOptions options)
      : symbols(schedule, known), schedule_(schedule), options_(std::move(options)) {}

  // The schedule learns the file's option definitions. Throws Error if the file is wrong.
  const FilteredFile& Read(const TickInput& given, const ProgressObserver& progress);

  // Each window that a file touches, with its date.
  [[nodiscard]] std::map<Window, Date> Windows() const;
  // Play gives no more events than this.
  [[nodiscard]] std::size_t CountEvents(Window window) const;
  // What the files cover of the window, then its ticks, and then that day's settlements. Prices are
  // in conventional units. Throws Error if one is on another scale, or lacks its definition.
  void Play(Window window, MarketListener& listener) const;

  SymbolMap symbols;

 private:
  struct Planned {
    std::optional<FixingPlan> plan;  // none if the files only come near the window
    std::vector<FileSlice> slices;
  };
  struct QueuedTick;

  void Queue(const Planned& planned, MarketListener& listener,
             std::vector<QueuedTick>& queue) const;
  void PlaySettlements(Date date, MarketListener& listener) const;
  [[nodiscard]] Price Conventional(Price price, const FilteredFile& file, Symbol symbol) const;

  Schedule& schedule_;
  TickOptions options_;
  std::deque<FilteredFile> files_;
  std::map<Window, std::map<Symbol, Planned>> windows_;
};

}  // namespace fxfix
