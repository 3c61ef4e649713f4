#include "host/engine/verifying_engine.hpp"

namespace fxfix {

void VerifyingEngine::Process(std::span<const Event> events, std::span<SlotSums> results) noexcept {
  witnessed_.Resize(results.size());
  primary_.Process(events, results);
  witness_.Process(events, {witnessed_.begin(), witnessed_.end()});
  for (std::size_t i = 0; i < results.size() && !mismatch_; ++i) {
    if (results[i] != witnessed_[i]) mismatch_ = Mismatch{results[i], witnessed_[i]};
  }
}

}  // namespace fxfix
