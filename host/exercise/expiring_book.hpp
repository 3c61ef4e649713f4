// Prepares the positions that expire on some dates, doing all the work that needs no price. When a
// window closes, only a few integer operations a position remain.
#pragma once

#include "host/exercise/exercise.hpp"

namespace fxfix {

// Rounds to a count of a strike's last decimal place. The price must be on a strike's scale.
[[nodiscard]] std::int64_t InFinestSteps(const Decimal& price) noexcept;

// It points into the portfolio and the resolver.
class ExpiringBook {
 public:
  // Checks every row, whatever its expiry. Throws Error, naming the row, if one is wrong.
  ExpiringBook(const std::set<Date>& dates, const Portfolio& portfolio, Resolver& resolver);

  // Throws Error, naming the row, if a strike is on a different scale from its price.
  [[nodiscard]] ExerciseReport Decide(Prices& prices) const;

 private:
  // The options of one expiry.
  struct Group {
    const Expiry* expiry = nullptr;
    AtTheMoney rule{};
    const Position* lowest = nullptr;  // by strike
    const Position* highest = nullptr;
  };
  struct Option {
    const Position* position = nullptr;
    std::int64_t strike = 0;
    std::int32_t futures = 0;  // if it is in the money
    std::uint32_t group = 0;
    std::uint32_t hedge = 0;
    PositionType type{};
    Decision decision{};  // if it is in the money
  };
  struct Held {
    const Position* position = nullptr;  // a future with a price
    std::uint32_t hedge = 0;
  };
  struct Priced;
  struct Treatment;

  // By the number of the terms.
  [[nodiscard]] std::vector<Treatment> TreatTerms(const std::set<Date>& dates, Resolver& resolver);
  void AddPositions(const std::vector<Treatment>& treatments);
  void SortHedges(bool spans_days);
  [[nodiscard]] Priced PriceGroup(const Group& group, Prices& prices) const;
  void ValueHeld(const std::vector<Priced>& priced, std::vector<Hedge>& hedges) const;

  const Portfolio& portfolio_;
  std::vector<Group> groups_;
  std::vector<Option> options_;
  std::vector<Held> held_;
  std::vector<Hedge> hedges_;  // with the futures held, and nothing decided
  // Pairs of hedge indexes, (later date, earlier date), for the same account and future.
  std::vector<std::pair<std::uint32_t, std::uint32_t>> carried_;
  std::int64_t passed_over_ = 0;
  std::optional<std::string>
      warning_;  // of the first of those that may expire on these days after all
};

}  // namespace fxfix
