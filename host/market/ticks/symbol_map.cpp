#include "host/market/ticks/symbol_map.hpp"
#include <algorithm>

namespace fxfix {

SymbolMap::SymbolMap(const Schedule& schedule, const KnownInstruments& known)
    : schedule_(schedule) {
  for (const SecurityId id : known.others) names_[id].always = Symbol();
  for (const Instrument& instrument : known.wanted) Define(instrument);
}

void SymbolMap::Name(SecurityId id, Symbol symbol, Span when) {
  if (when.from == kMinTime && when.to == kMaxTime) {
    names_[id].always = Wanted(symbol);
  } else {
    names_[id].dated.emplace_back(when, Wanted(symbol, when.from));
  }
}

void SymbolMap::Define(const Instrument& instrument) {
  Name(instrument.id, instrument.symbol, {kMinTime, kMaxTime});
  if (schedule_.Wants(instrument.symbol))
    definitions_.insert_or_assign(instrument.symbol, instrument);
}

const Symbol& SymbolMap::NameOfId(const Tick& tick) {
  if (const Names* const names = names_.Find(tick.id)) {
    // The file being read added its names last.
    const auto name =
        std::find_if(names->dated.rbegin(), names->dated.rend(), [&](const auto& dated) {
          return dated.first.from <= tick.trade.time && tick.trade.time <= dated.first.to;
        });
    if (name != names->dated.rend()) return name->second;
    if (names->always) return *names->always;
  }
  if (tick.kind == Tick::Kind::kTrade && tick.id != SecurityId::kNone &&
      unnamed.size() < kMaxExamples)
    unnamed.insert(std::to_string(static_cast<std::int32_t>(tick.id)));
  return kBlank;
}

const Instrument* SymbolMap::FindDefinition(Symbol symbol) const {
  const auto found = definitions_.find(symbol);
  return found != definitions_.end() ? &found->second : nullptr;
}

// In 2026, 6EH6 is neither 6EH16 nor 6EH36.
bool SymbolMap::IsInDecade(int year, Timestamp time) noexcept {
  if (const auto day = std::chrono::floor<std::chrono::days>(time); day != day_) {
    day_ = day;
    year_of_day_ = static_cast<int>(std::chrono::year_month_day(day).year());
  }
  return (year + 100 - year_of_day_ % 100) % 100 < 10;
}

const Symbol& SymbolMap::NoteUnwanted(const Symbol& symbol) {
  if (unwanted.size() < kMaxExamples) unwanted.insert(Printable(symbol.View()));
  return kBlank;
}

const SymbolMap::Answer& SymbolMap::LookUp(const Symbol& symbol) {
  constexpr std::size_t kMaxAnswers = 16'384;
  if (answers_.size() == kMaxAnswers) answers_.Clear();
  Answer& answer = answers_[symbol];
  if (schedule_.Wants(symbol)) return answer = {symbol};
  // People write 6EH26 for 6EH6.
  std::string shorter(symbol.View());
  std::optional<int> year;
  if (shorter.size() > 3 && IsDigit(shorter[shorter.size() - 2]) && IsDigit(shorter.back())) {
    year = TryParseInteger<int>(shorter.substr(shorter.size() - 2));
    shorter.erase(shorter.size() - 2, 1);
  }
  if (schedule_.Wants(Symbol(shorter))) return answer = {Symbol(shorter), year};
  NoteUnwanted(symbol);
  return answer;
}

}  // namespace fxfix
