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

  // Without a time, any decade is taken for the present one.
  [[nodiscard]] Symbol Wanted(Symbol symbol, std::optional<Timestamp> time = std::nullopt);
  void LookUp(Symbol symbol);

  const Schedule& schedule_;
  std::map<SecurityId, Symbol> names_;
  std::multimap<SecurityId, std::pair<Span, Symbol>> dated_names_;
  std::map<Symbol, Instrument> definitions_;
  Symbol last_asked_;
  Symbol last_answer_;
  std::optional<int> last_year_;  // if it was written with two digits
};

}  // namespace fxfix
