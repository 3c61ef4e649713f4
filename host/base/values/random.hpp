// Random numbers that a seed reproduces on every machine, which std's distributions do not promise.
#pragma once

#include <boost/random/mersenne_twister.hpp>
#include <boost/random/uniform_int_distribution.hpp>
#include <cstdint>

namespace fxfix {

// From the system's entropy, and short enough to type in again.
[[nodiscard]] std::uint64_t FreshSeed();

class Random {
 public:
  explicit Random(std::uint64_t seed) : generator_(seed) {}

  // Both ends are included.
  template <typename Integer>
  [[nodiscard]] Integer Between(Integer least, Integer most) {
    return boost::random::uniform_int_distribution<Integer>(least, most)(generator_);
  }

  [[nodiscard]] bool OneIn(std::int64_t count) { return Between<std::int64_t>(1, count) == 1; }
  [[nodiscard]] bool PerCent(int chance) { return Between(0, 99) < chance; }

 private:
  boost::random::mt19937_64 generator_;
};

}  // namespace fxfix
