// The SystemVerilog kernel, simulated clock by clock in this process.
#pragma once

#include "host/engine/make_engine.hpp"
#include "sim/kernel/kernel_model.hpp"

namespace fxfix {

class RtlEngine final : public Engine {
 public:
  void Process(std::span<const Event> events, std::span<SlotSums> results) noexcept override;
  [[nodiscard]] std::optional<std::uint64_t> Clocks() const noexcept override { return clocks_; }

 private:
  sim::KernelModel kernel_;
  std::uint64_t clocks_ = 0;
};

}  // namespace fxfix
