// The SystemVerilog kernel, simulated clock by clock in this process.
#pragma once

#include "host/engine/engine.hpp"
#include "sim/kernel/kernel_model.hpp"

namespace fxfix {

class RtlEngine final : public Engine {
 public:
  void Process(std::span<const Event> events, std::span<SlotSums> results) noexcept override;

 private:
  sim::KernelModel kernel_;
};

}  // namespace fxfix
