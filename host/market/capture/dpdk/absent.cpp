// Stub for a build without DPDK.
#include "host/base/features/features.hpp"
#include "host/market/capture/dpdk/dpdk.hpp"

namespace fxfix {

// NOLINTBEGIN(performance-unnecessary-value-param): as it is declared
std::unique_ptr<Dpdk> Dpdk::Start(std::optional<std::vector<std::string>> /*unused*/,
                                  std::vector<std::string> /*unused*/) {
  RefuseWithout(Feature::kDpdk);
}
// NOLINTEND(performance-unnecessary-value-param)

}  // namespace fxfix
