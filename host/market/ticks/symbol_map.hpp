// Maps the ids and names in a tick file to instruments.
#pragma once

#include <map>
#include <set>
#include <string>

#include "host/market/definitions/definitions.hpp"
#include "host/market/ticks/tick.hpp"
#include "host/rules/schedule.hpp"

namespace fxfix {

class SymbolMap {
 public:
  SymbolMap(const Schedule& schedule, const KnownInstruments& known);

  void Name(SecurityId id, Symbol symbol) { names_[id] = Wanted(symbol); }
  void Define(const Instrument& instrument);

  // Blank if it is not wanted, or not known.
  [[nodiscard]] Symbol SymbolOf(const Tick& tick);
  [[nodiscard]] const Instrument* FindDefinition(Symbol symbol) const;

  // A few examples of each, for error messages.
  std::set<std::string> unnamed;   // ids that traded
  std::set<std::string> unwanted;  // symbols

 private:
  static constexpr std::size_t kMaxExamples = 8;

  [[nodiscard]] Symbol Wanted(Symbol symbol);

  const Schedule& schedule_;
  std::map<SecurityId, Symbol> names_;
  std::map<Symbol, Instrument> definitions_;
  Symbol last_asked_;
  Symbol last_answer_;
};

}  // namespace fxfix
