#include "sim/exchange/lines.hpp"

#include <algorithm>

#include "host/core/random.hpp"

namespace fxfix::sim {

std::vector<Arrival> Deliver(const Session& session, std::uint64_t seed) {
  Random random(~seed);
  std::vector<Arrival> arrivals;
  for (const Line line : {Line::kA, Line::kB}) {
    Timestamp last;
    for (const SentPacket& packet : session.packets) {
      last = std::max(last, packet.sent + Duration{random.Between(5'000, 40'000)});
      arrivals.push_back({last, EndpointOf(packet.feed, line), packet.payload});
    }
  }
  std::stable_sort(arrivals.begin(), arrivals.end(), [](const Arrival& left, const Arrival& right) {
    return left.time < right.time;
  });
  return arrivals;
}

}  // namespace fxfix::sim
