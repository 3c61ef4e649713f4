#include "host/engine/verifying_engine.hpp"

namespace fxfix {

void VerifyingEngine::Process(std::span<const Event> events, std::span<SlotSums> results) noexcept {
  second_results_.Resize(results.size());
  primary_.Process(events, results);
  second_.Process(events, {second_results_.begin(), second_results_.end()});
  for (std::size_t i = 0; i < results.size() && !mismatch_; ++i) {
    if (results[i] != second_results_[i]) mismatch_ = Mismatch{results[i], second_results_[i]};
  }
}

}  // namespace fxfix
