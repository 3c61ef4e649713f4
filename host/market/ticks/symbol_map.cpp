#include "host/market/ticks/symbol_map.hpp"

namespace fxfix {

SymbolMap::SymbolMap(const Schedule& schedule, const KnownInstruments& known)
    : schedule_(schedule) {
  for (const SecurityId id : known.others) names_[id] = {};
  for (const Instrument& instrument : known.wanted) Define(instrument);
}

void SymbolMap::Define(const Instrument& instrument) {
  Name(instrument.id, instrument.symbol);
  if (schedule_.Wants(instrument.symbol))
    definitions_.insert_or_assign(instrument.symbol, instrument);
}

Symbol SymbolMap::SymbolOf(const Tick& tick) {
  if (tick.symbol != Symbol()) return Wanted(tick.symbol);
  const auto named = names_.find(tick.id);
  if (named != names_.end()) return named->second;
  if (tick.kind == Tick::Kind::kTrade && tick.id != SecurityId::kNone &&
      unnamed.size() < kMaxExamples)
    unnamed.insert(std::to_string(static_cast<std::int32_t>(tick.id)));
  return {};
}

const Instrument* SymbolMap::FindDefinition(Symbol symbol) const {
  const auto found = definitions_.find(symbol);
  return found != definitions_.end() ? &found->second : nullptr;
}

Symbol SymbolMap::Wanted(Symbol symbol) {
  if (symbol == last_asked_) return last_answer_;
  last_asked_ = last_answer_ = symbol;
  if (schedule_.Wants(symbol)) return symbol;
  // People write 6EH26 for 6EH6.
  std::string shorter(symbol.View());
  if (shorter.size() > 3 && TryParseInteger<unsigned>(shorter.substr(shorter.size() - 2)))
    shorter.erase(shorter.size() - 2, 1);
  if (schedule_.Wants(Symbol(shorter))) return last_answer_ = Symbol(shorter);
  if (unwanted.size() < kMaxExamples) unwanted.insert(Printable(symbol.View()));
  return last_answer_ = {};
}

}  // namespace fxfix
