#include "host/exercise/exercise.hpp"

#include <algorithm>

#include "host/base/values/error.hpp"
#include "host/base/values/ratio.hpp"
#include "host/exercise/expiring_book.hpp"

namespace fxfix {
namespace {

// A misplaced decimal point is a factor of at least ten, and no listed strike is this far out.
constexpr Decimal kImplausibleFactor{5, 0};

// To six places at most.
Decimal ValueOfGain(Int128 gain, const Future& future) {
  const Ratio value{Decimal(gain, Position::kMaxStrikePlaces), Decimal(1, 0),
                    Decimal(future.size, 0)};
  return TryRound(value, Decimal(1, 6))->Trimmed(2);
}

std::int64_t StepsAboveStrike(const Exercise& exercise) {
  return InFinestSteps(*exercise.basis->price) - InFinestSteps(*exercise.position->terms->strike);
}

}  // namespace

void CheckScale(const Portfolio& portfolio, const Position& position, Symbol underlying,
                const Decimal& price) {
  const Decimal& strike = *position.terms->strike;
  // In this order, so that an absurd price is never multiplied.
  if (price <= strike * kImplausibleFactor && price.IsPositive() &&
      strike <= price * kImplausibleFactor)
    return;
  throw Error(
      "{}: the strike {} is not on the scale of {}, whose price is {}; write both in conventional "
      "units",
      portfolio.PlaceOf(position), strike.ToString(), underlying.View(), price.ToString());
}

void CheckPriceScale(const Future& future, Symbol symbol, const Decimal& price,
                     std::string_view source) {
  if (future.IsOnScale(price)) return;
  throw Error(
      "{} {} is {}, which is not on the scale of {}, near {}; prices must be in conventional units",
      source, symbol.View(), price.Trimmed().ToString(), future.pair.ToString(),
      future.near->ToString());
}

bool IsInTheMoney(PositionType type, const Decimal& strike, const Decimal& price,
                  AtTheMoney rule) noexcept {
  if (type == PositionType::kPut) return price < strike;
  return price > strike || (price == strike && rule == AtTheMoney::kCallExercised);
}

Outcome DecideOption(PositionType type, const Decimal& strike, std::int64_t quantity,
                     const Decimal& price, AtTheMoney rule) noexcept {
  return IsInTheMoney(type, strike, price, rule) ? OutcomeInTheMoney(type, quantity) : Outcome{};
}

Decimal Exercise::Value() const {
  return ValueOfGain(Int128{outcome->futures} * StepsAboveStrike(*this), *expiry->product->future);
}

Decimal Exercise::Ticks() const {
  const Ratio ticks{Decimal(StepsAboveStrike(*this), Position::kMaxStrikePlaces), basis->tick};
  return TryRound(ticks, Decimal(1, 2)).value_or(Decimal()).Trimmed();
}

Decimal Hedge::Value() const { return ValueOfGain(gain, *future); }

bool ExerciseReport::IsDecided() const noexcept {
  return std::all_of(exercises.begin(), exercises.end(),
                     [](const Exercise& exercise) { return exercise.basis->is_final; });
}

ExerciseReport ExerciseOn(const std::set<Date>& dates, const Portfolio& portfolio,
                          Resolver& resolver, Prices& prices) {
  return ExpiringBook(dates, portfolio, resolver).Decide(prices);
}

std::vector<std::pair<Date, Symbol>> FixingsNeeded(const Portfolio& portfolio,
                                                   const Calendar& calendar) {
  Resolver resolver(calendar);
  std::set<std::pair<Date, Symbol>> needed;
  for (const Position* const position : portfolio.FirstOfEachTerms()) {
    const Expiry* const expiry =
        position->IsOption() ? resolver.FindExpiry(portfolio, *position) : nullptr;
    if (expiry != nullptr && expiry->OptionStyle() == Style::kEuropean &&
        expiry->underlying != Symbol{}) {
      needed.emplace(expiry->date, expiry->underlying);
      if (expiry->other_date) needed.emplace(*expiry->other_date, expiry->underlying);
    }
  }
  return {needed.begin(), needed.end()};
}

std::vector<std::string> MissingPrices(const ExerciseReport& report, const Portfolio& portfolio) {
  std::set<std::pair<Date, std::string_view>> reported;
  std::vector<std::string> missing;
  for (const Exercise& exercise : report.exercises) {
    if (exercise.basis->price ||
        !reported.emplace(exercise.expiry->date, exercise.basis->note).second)
      continue;
    missing.push_back(
        fmt::format("{}: {}", portfolio.PlaceOf(*exercise.position), exercise.basis->note));
    if (exercise.basis->is_missing) {
      missing.back() +=
          fmt::format("; give it with --fixing {}=PRICE", exercise.expiry->underlying.View());
    }
  }
  return missing;
}

void RequirePrices(const ExerciseReport& report, const Portfolio& portfolio) {
  const auto missing = MissingPrices(report, portfolio);
  if (!missing.empty()) throw Error("{}", missing.front());
}

}  // namespace fxfix
