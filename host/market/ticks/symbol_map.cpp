#include "host/market/ticks/symbol_map.hpp"

namespace fxfix {

SymbolMap::SymbolMap(const Schedule& schedule, const KnownInstruments& known)
    : schedule_(schedule) {
  for (const SecurityId id : known.others) names_[id] = {};
  for (const Instrument& instrument : known.wanted) Define(instrument);
}

void SymbolMap::Name(SecurityId id, Symbol symbol, Span when) {
  if (when.from == kMinTime && when.to == kMaxTime) {
    names_[id] = Wanted(symbol);
  } else {
    dated_names_.emplace(id, std::pair(when, Wanted(symbol, when.from)));
  }
}

void SymbolMap::Define(const Instrument& instrument) {
  Name(instrument.id, instrument.symbol, {kMinTime, kMaxTime});
  if (schedule_.Wants(instrument.symbol))
    definitions_.insert_or_assign(instrument.symbol, instrument);
}

Symbol SymbolMap::SymbolOf(const Tick& tick) {
  if (tick.symbol != Symbol()) return Wanted(tick.symbol, tick.trade.time);
  // The file being read added its names last.
  for (auto [first, end] = dated_names_.equal_range(tick.id); end != first;) {
    const auto& [when, symbol] = (--end)->second;
    if (when.from <= tick.trade.time && tick.trade.time <= when.to) return symbol;
  }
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

Symbol SymbolMap::Wanted(Symbol symbol, std::optional<Timestamp> time) {
  if (symbol != last_asked_) LookUp(symbol);
  if (!last_year_ || !time) return last_answer_;
  // In 2026, 6EH6 is neither 6EH16 nor 6EH36.
  const std::chrono::year_month_day date(std::chrono::floor<std::chrono::days>(*time));
  if ((*last_year_ + 100 - static_cast<int>(date.year()) % 100) % 100 < 10) return last_answer_;
  if (unwanted.size() < kMaxExamples) unwanted.insert(Printable(symbol.View()));
  return {};
}

void SymbolMap::LookUp(Symbol symbol) {
  last_asked_ = last_answer_ = symbol;
  last_year_.reset();
  if (schedule_.Wants(symbol)) return;
  // People write 6EH26 for 6EH6.
  std::string shorter(symbol.View());
  if (shorter.size() > 3 && IsDigit(shorter[shorter.size() - 2]) && IsDigit(shorter.back())) {
    last_year_ = TryParseInteger<int>(shorter.substr(shorter.size() - 2));
    shorter.erase(shorter.size() - 2, 1);
  }
  last_answer_ = Symbol(shorter);
  if (schedule_.Wants(last_answer_)) return;
  if (unwanted.size() < kMaxExamples) unwanted.insert(Printable(symbol.View()));
  last_answer_ = {};
  last_year_.reset();
}

}  // namespace fxfix
