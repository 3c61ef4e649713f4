#include "host/exercise/random_assignment.hpp"

#include <bit>

#include "host/base/values/assert.hpp"

namespace fxfix {

std::vector<std::int64_t> DrawLots(const std::vector<std::int64_t>& holdings, std::int64_t count,
                                   Random& random) {
  // A binary tree in an array: each node holds the lots left beneath it, and the leaves are
  // holders.
  const std::size_t leaves = std::bit_ceil(holdings.size());
  std::vector<std::int64_t> left(2 * leaves);
  std::copy(holdings.begin(), holdings.end(), &left[leaves]);
  for (std::size_t node = leaves - 1; node > 0; --node)
    left[node] = left[2 * node] + left[2 * node + 1];
  FXFIX_ASSERT(count <= left[1]);

  std::vector<std::int64_t> drawn(holdings.size());
  for (; count > 0; --count) {
    auto lot = random.Between<std::int64_t>(0, --left[1]);
    std::size_t node = 1;
    while (node < leaves) {
      node *= 2;
      if (lot >= left[node]) lot -= left[node++];
      --left[node];
    }
    ++drawn[node - leaves];
  }
  return drawn;
}

}  // namespace fxfix
