// Carries a session's packets over lines A and B.
#pragma once

#include <cstdint>
#include <vector>

#include "sim/exchange/session.hpp"

namespace fxfix::sim {

// In the order of arrival. Either line may lead.
[[nodiscard]] std::vector<Arrival> Deliver(const Session& session, std::uint64_t seed);

}  // namespace fxfix::sim
