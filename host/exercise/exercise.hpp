// What expiry does to a book of options.
#pragma once

#include <cstdint>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "host/exercise/positions/series.hpp"
#include "host/exercise/prices.hpp"

namespace fxfix {

enum class Decision : std::uint8_t { kExercised, kAssigned, kAbandoned, kUndecided };
constexpr auto NamesOf(Decision /*unused*/) {
  return NameList("exercised", "assigned", "abandoned", "undecided");
}

// Throws Error, with the row, if the strike is so far from the price that its point has slipped.
void CheckScale(const Portfolio& portfolio, const Position& position, Symbol underlying,
                const Decimal& price);

[[nodiscard]] bool IsInTheMoney(PositionType type, const Decimal& strike, const Decimal& price,
                                AtTheMoney rule) noexcept;

// What a price would do to a position.
struct Outcome {
  Decision decision = Decision::kAbandoned;
  std::int64_t futures = 0;
};

[[nodiscard]] constexpr Outcome OutcomeInTheMoney(PositionType type,
                                                  std::int64_t quantity) noexcept {
  return {quantity < 0 ? Decision::kAssigned : Decision::kExercised, quantity * SideOf(type)};
}
[[nodiscard]] Outcome DecideOption(PositionType type, const Decimal& strike, std::int64_t quantity,
                                   const Decimal& price, AtTheMoney rule) noexcept;

// Points into the portfolio, the resolver and the prices that it was made from.
struct Exercise {
  const Position* position = nullptr;
  const Expiry* expiry = nullptr;
  const Basis* basis = nullptr;
  std::optional<Outcome> outcome;  // only likely, unless the basis is final
  bool in_doubt = false;

  [[nodiscard]] Decision Decided() const noexcept {
    return basis->is_final ? outcome->decision : Decision::kUndecided;
  }
  // These need an outcome. The value of its futures at the price, in the contract's currency:
  [[nodiscard]] Decimal Value() const;
  // From the strike up to the price:
  [[nodiscard]] Decimal Ticks() const;
};

// The futures that one account has in one contract after one day's expiries.
struct Hedge {
  Date date{};
  std::string_view account;
  Symbol underlying;
  const Future* future = nullptr;
  std::int64_t futures = 0;         // held before, and from decided options
  std::int64_t likely_futures = 0;  // with the likely outcomes of undecided ones too
  std::int64_t undecided = 0;       // positions
  bool in_doubt = false;
  // Each of that day's futures, times the price less its own, in Position's finest steps.
  Int128 gain = 0;

  // Futures held without a price add nothing.
  [[nodiscard]] Decimal Value() const;

  friend bool operator==(const Hedge&, const Hedge&) = default;
};

struct ExerciseReport {
  std::vector<Exercise> exercises;
  std::vector<Hedge> hedges;
  std::int64_t passed_over = 0;  // options that expire on other days

  [[nodiscard]] bool IsDecided() const noexcept;
};

// Every row is checked, whenever it expires. Throws Error, with the row, for one that is wrong.
[[nodiscard]] ExerciseReport ExerciseOn(const std::set<Date>& dates, const Portfolio& portfolio,
                                        Resolver& resolver, Prices& prices);

// The fixings that the portfolio's options expire against, as far as the calendar knows already.
// Throws Error for a code that no product has, which no definition could mend.
[[nodiscard]] std::vector<std::pair<Date, Symbol>> FixingsNeeded(const Portfolio& portfolio,
                                                                 const Calendar& calendar);

// For each price that is missing, the first row that needs it, and how to give it.
[[nodiscard]] std::vector<std::string> MissingPrices(const ExerciseReport& report,
                                                     const Portfolio& portfolio);
// Throws the first of those as an Error.
void RequirePrices(const ExerciseReport& report, const Portfolio& portfolio);

}  // namespace fxfix
