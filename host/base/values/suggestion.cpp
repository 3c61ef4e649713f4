#include "host/base/values/suggestion.hpp"

#include <algorithm>
#include <numeric>
#include <utility>
#include <vector>

#include "host/base/values/text.hpp"

namespace fxfix {
namespace {

std::size_t EditDistance(std::string_view from, std::string_view to) {
  std::vector<std::size_t> row(to.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : from) {
    std::size_t diagonal = row[0]++;
    for (std::size_t i = 1; i < row.size(); ++i) {
      const std::size_t replaced = diagonal + (letter == to[i - 1] ? 0 : 1);
      diagonal = std::exchange(row[i], std::min({replaced, row[i] + 1, row[i - 1] + 1}));
    }
  }
  return row.back();
}

}  // namespace

std::optional<std::string_view> TrySuggest(std::string_view word,
                                           std::span<const std::string_view> candidates) {
  std::optional<std::string_view> best;
  std::size_t limit = std::min<std::size_t>(word.size() / 2, 3) + 1;
  for (const std::string_view candidate : candidates) {
    const std::size_t distance = EditDistance(ToUpper(word), ToUpper(candidate));
    if (distance < limit) {
      best = candidate;
      limit = distance;
    }
  }
  return best;
}

}  // namespace fxfix
