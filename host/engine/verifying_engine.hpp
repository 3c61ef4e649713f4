// Runs two engines on the same events, and remembers the first answer on which they differ.
#pragma once

#include <optional>

#include "host/base/values/bounded_vector.hpp"
#include "host/engine/engine.hpp"

namespace fxfix {

// Answers with the primary engine's sums while it has any. A call may hold up to kSlotCount reads.
class VerifyingEngine final : public Engine {
 public:
  VerifyingEngine(Engine& primary, Engine& second) : primary_(primary), second_(second) {}

  void Process(std::span<const Event> events, std::span<SlotSums> results) noexcept override {
    second_results_.Resize(results.size());
    primary_.Process(events, results);
    second_.Process(events, {second_results_.begin(), second_results_.end()});
    if (results.empty() || !second_.SummedBy()) return;
    if (!primary_.SummedBy())
      std::copy(second_results_.begin(), second_results_.end(), results.begin());
    for (std::size_t i = 0; i < results.size() && !mismatch_; ++i) {
      if (results[i] != second_results_[i]) mismatch_ = Mismatch{results[i], second_results_[i]};
    }
  }

  void Flush() noexcept override {
    primary_.Flush();
    second_.Flush();
  }

  [[nodiscard]] CardDecoder* Decoder() noexcept override {
    return primary_.Decoder() != nullptr ? primary_.Decoder() : second_.Decoder();
  }
  [[nodiscard]] std::optional<EngineKind> SummedBy() const noexcept override {
    return primary_.SummedBy() ? primary_.SummedBy() : second_.SummedBy();
  }
  [[nodiscard]] const std::optional<Mismatch>& FirstMismatch() const noexcept { return mismatch_; }

 private:
  Engine& primary_;
  Engine& second_;
  BoundedVector<SlotSums> second_results_{kSlotCount};
  std::optional<Mismatch> mismatch_;
};

}  // namespace fxfix
