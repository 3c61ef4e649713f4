#include "host/fixing/pricing/reconciliation.hpp"

#include <algorithm>

#include "host/fixing/pricing/readings.hpp"

namespace fxfix {

Reconciliation Reconcile(const std::vector<Fixing>& fixings, const Reading& base) {
  Reconciliation result{base, 0, {}};
  for (const Reading& reading : AllReadings()) result.scores.push_back({reading});
  for (const Fixing& fixing : fixings) {
    // A mismatch on flawed data says nothing about the reading.
    if (fixing.status != Status::kFinal || !fixing.published) continue;
    ++result.compared;
    for (Reconciliation::Score& score : result.scores) {
      score.matched += std::count(fixing.matching.begin(), fixing.matching.end(), score.reading);
    }
  }
  const auto rank = [&](const Reconciliation::Score& score) {
    return std::pair(-score.matched, CountDepartures(score.reading, base));
  };
  std::stable_sort(result.scores.begin(), result.scores.end(),
                   [&](const auto& left, const auto& right) { return rank(left) < rank(right); });
  return result;
}

}  // namespace fxfix
