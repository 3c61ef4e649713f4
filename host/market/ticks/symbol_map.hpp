// Maps the ids and names in a tick file to instruments.
#pragma once

#include <map>
#include <set>
#include <string>

#include "host/market/definitions/definitions.hpp"
#include "host/market/ticks/cached_map.hpp"
#include "host/market/ticks/tick.hpp"
#include "host/rules/schedule.hpp"

namespace fxfix {

class SymbolMap {
 public:
  SymbolMap(const Schedule& schedule, const KnownInstruments& known);

  // The exchange reuses ids, so a name holds only for a time.
  void Name(SecurityId id, Symbol symbol, Span when);
  void Define(const Instrument& instrument);

  // Blank if it is not wanted, or not known.
  [[nodiscard]] Symbol SymbolOf(const Tick& tick);
  [[nodiscard]] const Instrument* FindDefinition(Symbol symbol) const;

  // A few examples of each, for error messages.
  std::set<std::string> unnamed;   // ids that traded
  std::set<std::string> unwanted;  // symbols

 private:
  static constexpr std::size_t kMaxExamples = 8;

  struct Names {
    std::optional<Symbol> always;
    std::vector<std::pair<Span, Symbol>> dated;
  };
  struct Answer {
    Symbol symbol;
    std::optional<int> year{};  // if it was written with two digits
  };

  // Without a time, any decade is taken for the present one.
  [[nodiscard]] Symbol Wanted(const Symbol& symbol, std::optional<Timestamp> time = std::nullopt);
  [[nodiscard]] const Answer& LookUp(const Symbol& symbol);
  [[nodiscard]] bool IsInDecade(int year, Timestamp time) noexcept;
  void NoteUnwanted(const Symbol& symbol);

  const Schedule& schedule_;
  CachedMap<SecurityId, Names> names_;
  std::map<Symbol, Instrument> definitions_;
  CachedMap<Symbol, Answer> answers_;
  std::chrono::sys_days day_{};  // the latest that was asked about
  int year_of_day_ = 1970;
};

}  // namespace fxfix
