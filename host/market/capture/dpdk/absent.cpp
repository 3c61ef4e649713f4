// Stub for a build without DPDK.
#include "host/base/features/features.hpp"
#include "host/market/capture/dpdk/dpdk.hpp"

namespace fxfix {

// NOLINTNEXTLINE(performance-unnecessary-value-param): as it is declared
std::unique_ptr<Dpdk> Dpdk::Start(std::optional<std::vector<std::string>> /*unused*/) {
  RefuseWithout(Feature::kDpdk);
}

}  // namespace fxfix
