// A feed that no exchange would send: each message is legal, and their order and content are
// random. It has no right answer, and serves to hold one decoder against another.
#pragma once

#include <array>
#include <string_view>
#include <vector>

#include "host/base/values/random.hpp"
#include "sim/exchange/network.hpp"

namespace fxfix::sim {

// Futures of March 2026, on two channels. The third has a widest spread under the equity fixing.
inline constexpr std::array<std::string_view, 4> kRandomSymbols{"6EH6", "6BH6", "ESH6", "6JH6"};

// From `start` on, about 20 packets a second, with losses, snapshots and copies that differ. It may
// jump to the same time of the next day.
[[nodiscard]] std::vector<Arrival> RandomFeed(Random& random, Timestamp start, std::size_t packets);

// Flips a bit, overwrites a byte, cuts the payload short or makes it longer.
void Damage(Buffer& payload, Random& random);

}  // namespace fxfix::sim
