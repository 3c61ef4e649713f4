// The Verilated kernel, one clock at a time.
#pragma once

#include <memory>
#include <optional>

#include "kernels/layout.hpp"

namespace fxfix::sim {

class KernelModel {
 public:
  // What was transferred by the two handshakes in one clock.
  struct Moved {
    bool event = false;
    std::optional<SlotSums> result;
  };

  // Registers and RAM start with noise from a positive seed, so that nothing can rely on zeros.
  explicit KernelModel(int noise_seed = 1);
  KernelModel(const KernelModel&) = delete;
  KernelModel& operator=(const KernelModel&) = delete;
  ~KernelModel();

  // A null `offer` leaves valid low, and the last event on the wires.
  Moved Clock(const Event* offer, bool take_result) noexcept;
  void Reset() noexcept;
  [[nodiscard]] bool Rejected() const noexcept;

 private:
  struct Verilated;
  std::unique_ptr<Verilated> verilated_;
};

}  // namespace fxfix::sim
