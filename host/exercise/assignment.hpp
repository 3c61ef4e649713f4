// Early exercise of American options, and random assignment among the shorts.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "host/base/values/random.hpp"
#include "host/exercise/exercise.hpp"

namespace fxfix {

struct Notices {
  static constexpr std::int64_t kMaxLots = 10'000'000;

  Portfolio requests;            // each with the quantity to exercise
  std::vector<TimeOfDay> times;  // when each was given, in Chicago time
};

struct EarlyExercise {
  enum class Result : std::uint8_t { kExercised, kAssigned, kRejected };

  std::string account;
  Symbol product;
  Series series;
  Result result = Result::kRejected;
  std::int64_t options = 0;
  std::int64_t futures = 0;
  std::string note;  // why it was rejected
};
constexpr auto NamesOf(EarlyExercise::Result /*unused*/) {
  return NameList("exercised", "assigned", "rejected");
}

// How many of `count` lots fall to each holder, when every lot held is as likely as any other.
// The holdings must add up to at least `count`.
[[nodiscard]] std::vector<std::int64_t> DrawLots(const std::vector<std::int64_t>& holdings,
                                                 std::int64_t count, Random& random);

// One row for each notice, and then one for each account assigned. The order of the positions makes
// no difference to the draw. Throws Error if the portfolio has too few shorts for a series.
[[nodiscard]] std::vector<EarlyExercise> Assign(Date date, const Notices& notices,
                                                const Portfolio& portfolio, Resolver& resolver,
                                                std::uint64_t seed);

}  // namespace fxfix
