// Carries a session's packets over lines A and B, with the scenario's faults.
#pragma once

#include <cstdint>
#include <vector>

#include "sim/exchange/session.hpp"

namespace fxfix::sim {

struct Delivery {
  std::vector<Arrival> arrivals;  // in order of arrival; either line may lead
  std::size_t lost = 0;  // incremental packets of which no line delivered a valid copy in time
  Timestamp joined;      // when the first incremental packet that did arrive was sent
  Timestamp confirmed;   // and the second, without which the first is not used
  std::size_t silent_flips = 0;
};

[[nodiscard]] Delivery Deliver(const Session& session, std::uint64_t seed, const Faults& faults);

[[nodiscard]] inline std::vector<Arrival> Deliver(const Session& session, std::uint64_t seed) {
  return Deliver(session, seed, {}).arrivals;
}

}  // namespace fxfix::sim
