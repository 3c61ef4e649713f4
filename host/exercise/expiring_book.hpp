// The positions that expire on some dates, with all looked up and laid out that does not depend on
// a price. What is left for the moment that a window closes is a few integer operations a position.
#pragma once

#include "host/exercise/exercise.hpp"

namespace fxfix {

// In the last place that a strike can have, to the nearest. The price must be on a strike's scale.
[[nodiscard]] std::int64_t InFinestSteps(const Decimal& price) noexcept;

// It points into the portfolio and the resolver.
class ExpiringBook {
 public:
  // Every row is checked, whenever it expires. Throws Error, with the row, for one that is wrong.
  ExpiringBook(const std::set<Date>& dates, const Portfolio& portfolio, Resolver& resolver);

  // Throws Error, with the row, if a strike is on another scale than its price.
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
    std::int64_t futures = 0;  // if it is in the money
    std::uint32_t group = 0;
    std::uint32_t hedge = 0;
    PositionType type{};
    Decision decision{};  // likewise
  };
  struct Held {
    const Position* position = nullptr;  // a future with a price
    std::uint32_t hedge = 0;
  };
  struct Priced;

  void AddOption(const Position& position, const Expiry& expiry, AtTheMoney rule,
                 std::uint32_t hedge);
  [[nodiscard]] Priced PriceGroup(const Group& group, Prices& prices) const;
  void ValueHeld(const std::vector<Priced>& priced, std::vector<Hedge>& hedges) const;

  const Portfolio& portfolio_;
  std::vector<Group> groups_;
  std::map<const Expiry*, std::uint32_t> group_places_;
  std::vector<Option> options_;
  std::vector<Held> held_;
  std::vector<Hedge> hedges_;  // with the futures held, and nothing decided
  // Each hedge that has one of the same account and future on an earlier date, and that one.
  std::vector<std::pair<std::uint32_t, std::uint32_t>> carried_;
  std::int64_t passed_over_ = 0;
};

}  // namespace fxfix
