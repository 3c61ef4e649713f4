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

  // Blank if it is not wanted, or not known. Valid until the next call.
  [[nodiscard]] const Symbol& SymbolOf(const Tick& tick) {
    return IsBlank(tick.symbol) ? NameOfId(tick) : Wanted(tick.symbol, tick.trade.time);
  }
  [[nodiscard]] const Instrument* FindDefinition(Symbol symbol) const;

  // A few examples of each, for error messages.
  std::set<std::string> unnamed;   // ids that traded
  std::set<std::string> unwanted;  // symbols

 private:
  static constexpr std::size_t kMaxExamples = 8;
  static constexpr Symbol kBlank{};

  struct Names {
    std::optional<Symbol> always;
    std::vector<std::pair<Span, Symbol>> dated;
  };
  struct Answer {
    Symbol symbol;
    std::optional<int> year{};  // if it was written with two digits
  };

  // Without a time, any decade is taken for the present one.
  [[nodiscard]] const Symbol& Wanted(const Symbol& symbol) { return AnswerTo(symbol).symbol; }
  [[nodiscard]] const Symbol& Wanted(const Symbol& symbol, Timestamp time) {
    const Answer& answer = AnswerTo(symbol);
    return !answer.year || IsInDecade(*answer.year, time) ? answer.symbol : NoteUnwanted(symbol);
  }
  [[nodiscard, gnu::always_inline]] const Answer& AnswerTo(const Symbol& symbol) {
    const Answer* const known = answers_.Find(symbol);
    return known != nullptr ? *known : LookUp(symbol);
  }
  [[nodiscard]] const Symbol& NameOfId(const Tick& tick);
  [[nodiscard]] const Answer& LookUp(const Symbol& symbol);
  [[nodiscard]] bool IsInDecade(int year, Timestamp time) noexcept;
  // Returns a blank.
  const Symbol& NoteUnwanted(const Symbol& symbol);

  const Schedule& schedule_;
  CachedMap<SecurityId, Names> names_;
  std::map<Symbol, Instrument> definitions_;
  CachedMap<Symbol, Answer> answers_;
  std::chrono::sys_days day_{};  // the latest that was asked about
  int year_of_day_ = 1970;
};

}  // namespace fxfix
