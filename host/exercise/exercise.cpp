#include "host/exercise/exercise.hpp"

#include <algorithm>
#include <map>

#include "host/core/error.hpp"
#include "host/core/ratio.hpp"

namespace fxfix {
namespace {

// A slipped decimal point is a factor of ten at least, and no listed strike is this far out.
constexpr Decimal kImplausibleFactor{5, 0};

Decimal Difference(const Decimal& price, const Decimal& strike) {
  const bool is_long = price.Places() > Position::kMaxStrikePlaces;
  return (is_long ? *TryRound({price}, Decimal(1, Position::kMaxStrikePlaces)) : price) - strike;
}

Decimal ValueOf(std::int64_t futures, const Decimal& difference, const Future& future) {
  const Decimal exact = (difference * Decimal(Int128{futures} * future.size, 0)).Trimmed(2);
  return exact.Places() <= 6 ? exact : *TryRound({exact}, Decimal(1, 6));
}

Decimal TicksIn(const Decimal& difference, const Decimal& tick) {
  return TryRound({difference, tick}, Decimal(1, 2)).value_or(Decimal()).Trimmed();
}

Exercise Decide(const Portfolio& portfolio, const Position& option, const Expiry& expiry,
                const Basis& basis, AtTheMoney rule) {
  Exercise exercise{&option, &expiry, &basis, std::nullopt};
  if (!basis.price) return exercise;
  CheckScale(portfolio, option, expiry.underlying, *basis.price);

  const auto in_the_money = [&](const Decimal& price) {
    return IsInTheMoney(option.type, *option.strike, price, rule);
  };
  const Decimal difference = Difference(*basis.price, *option.strike);
  Outcome outcome = DecideOption(option.type, *option.strike, option.quantity, *basis.price, rule);
  outcome.value = ValueOf(outcome.futures, difference, *expiry.product->future);
  outcome.ticks = TicksIn(difference, basis.tick);
  exercise.outcome = outcome;
  exercise.in_doubt = std::any_of(
      basis.rivals.begin(), basis.rivals.end(),
      [&](const Decimal& rival) { return in_the_money(rival) != in_the_money(*basis.price); });
  return exercise;
}

class Netting {
 public:
  void Add(const Exercise& exercise) {
    const Expiry& expiry = *exercise.expiry;
    Hedge& hedge =
        Of(expiry.date, exercise.position->account, expiry.underlying, *expiry.product->future);
    hedge.in_doubt = hedge.in_doubt || exercise.in_doubt;
    if (exercise.outcome) hedge.likely_futures += exercise.outcome->futures;
    if (!exercise.basis->is_final) {
      ++hedge.undecided;
      return;
    }
    hedge.futures += exercise.outcome->futures;
    hedge.value = (hedge.value + exercise.outcome->value).Trimmed(2);
    prices_.emplace(std::pair(expiry.date, expiry.underlying), *exercise.basis->price);
  }

  // What an account has at the end of one day it still has on the later ones.
  void CarryForward() {
    std::map<std::pair<std::string_view, Symbol>, const Hedge*> earlier;
    for (auto& [key, hedge] : hedges_) {
      const Hedge* const before = std::exchange(earlier[{hedge.account, hedge.underlying}], &hedge);
      if (before == nullptr) continue;
      hedge.futures += before->futures;
      hedge.likely_futures += before->likely_futures;
      hedge.undecided += before->undecided;
      hedge.in_doubt = hedge.in_doubt || before->in_doubt;
    }
  }

  // After the options, whose price it is valued at.
  void AddHeld(Date date, const Portfolio& portfolio, const Position& held, const Future& future) {
    Hedge& hedge = Of(date, held.account, held.product, future);
    hedge.futures += held.quantity;
    hedge.likely_futures += held.quantity;
    const auto price = prices_.find({date, held.product});
    if (!held.strike || price == prices_.end()) return;
    CheckScale(portfolio, held, held.product, price->second);
    hedge.value =
        (hedge.value + ValueOf(held.quantity, Difference(price->second, *held.strike), future))
            .Trimmed(2);
  }

  [[nodiscard]] std::vector<Hedge> Take() && {
    std::vector<Hedge> hedges;
    hedges.reserve(hedges_.size());
    for (auto& [key, hedge] : hedges_) hedges.push_back(std::move(hedge));
    return hedges;
  }

 private:
  Hedge& Of(Date date, const std::string& account, Symbol underlying, const Future& future) {
    const auto [place, is_new] = hedges_.try_emplace({date, account, underlying});
    if (is_new) {
      place->second = {.date = date,
                       .account = account,
                       .underlying = underlying,
                       .value = Decimal(0, 2),
                       .currency = future.pair.quote};
    }
    return place->second;
  }

  std::map<std::tuple<Date, std::string_view, Symbol>, Hedge> hedges_;
  std::map<std::pair<Date, Symbol>, Decimal> prices_;
};

}  // namespace

void CheckScale(const Portfolio& portfolio, const Position& position, Symbol underlying,
                const Decimal& price) {
  const Decimal& strike = *position.strike;
  // In this order, so that an absurd price is never multiplied.
  if (price <= strike * kImplausibleFactor && price.IsPositive() &&
      strike <= price * kImplausibleFactor)
    return;
  throw Error(
      "{}: the strike {} is not on the scale of {}, whose price is {}; write both in conventional "
      "units",
      portfolio.PlaceOf(position), strike.ToString(), underlying.View(), price.ToString());
}

bool IsInTheMoney(PositionType type, const Decimal& strike, const Decimal& price,
                  AtTheMoney rule) noexcept {
  if (type == PositionType::kPut) return price < strike;
  return price > strike || (price == strike && rule == AtTheMoney::kCallExercised);
}

Outcome DecideOption(PositionType type, const Decimal& strike, std::int64_t quantity,
                     const Decimal& price, AtTheMoney rule) noexcept {
  if (!IsInTheMoney(type, strike, price, rule)) return {};
  return {quantity < 0 ? Decision::kAssigned : Decision::kExercised, quantity * SideOf(type)};
}

bool ExerciseReport::IsDecided() const noexcept {
  return std::all_of(exercises.begin(), exercises.end(),
                     [](const Exercise& exercise) { return exercise.basis->is_final; });
}

ExerciseReport ExerciseOn(const std::set<Date>& dates, const Portfolio& portfolio,
                          Resolver& resolver, Prices& prices) {
  ExerciseReport report;
  Netting netting;
  for (const Position& position : portfolio.positions) {
    if (!position.IsOption()) continue;
    if (!dates.contains(resolver.ExpiryOf(portfolio, position).date)) {
      ++report.passed_over;
      continue;
    }
    const Expiry& expiry = resolver.ExpiryWithUnderlying(portfolio, position);
    const AtTheMoney rule = resolver.Rules().exercise.at_the_money.On(expiry.date);
    report.exercises.push_back(Decide(portfolio, position, expiry, prices.For(expiry), rule));
    netting.Add(report.exercises.back());
  }
  for (const Position& position : portfolio.positions) {
    if (position.IsOption()) continue;
    const Future& future = resolver.FutureOf(portfolio, position);
    if (!dates.empty()) netting.AddHeld(*dates.begin(), portfolio, position, future);
  }
  if (dates.size() > 1) netting.CarryForward();
  report.hedges = std::move(netting).Take();
  return report;
}

std::vector<std::pair<Date, Symbol>> FixingsNeeded(const Portfolio& portfolio,
                                                   const Calendar& calendar) {
  Resolver resolver(calendar);
  std::set<std::pair<Date, Symbol>> needed;
  for (const Position& position : portfolio.positions) {
    const Expiry* const expiry =
        position.IsOption() ? resolver.FindExpiry(portfolio, position) : nullptr;
    if (expiry != nullptr && expiry->OptionStyle() == Style::kEuropean &&
        expiry->underlying != Symbol{}) {
      needed.emplace(expiry->date, expiry->underlying);
    }
  }
  return {needed.begin(), needed.end()};
}

std::vector<std::string> MissingPrices(const ExerciseReport& report, const Portfolio& portfolio) {
  std::set<const Basis*> told;
  std::vector<std::string> missing;
  for (const Exercise& exercise : report.exercises) {
    if (exercise.basis->price || !told.insert(exercise.basis).second) continue;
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
