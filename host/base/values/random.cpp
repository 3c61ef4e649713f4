#include "host/base/values/random.hpp"

#include <random>

namespace fxfix {

std::uint64_t FreshSeed() { return std::random_device()(); }

}  // namespace fxfix
