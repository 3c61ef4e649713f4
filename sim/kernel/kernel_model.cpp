#include "sim/kernel/kernel_model.hpp"

#include <Vfxfix_kernel.h>
#include <verilated.h>

#include <cstring>

#include "sim/kernel/context.hpp"

namespace fxfix::sim {

struct KernelModel::Verilated {
  explicit Verilated(int noise_seed) : top(WithNoise(context, noise_seed)) {}

  VerilatedContext context;
  Vfxfix_kernel top;
};

KernelModel::KernelModel(int noise_seed) : verilated_(std::make_unique<Verilated>(noise_seed)) {
  static_assert(sizeof verilated_->top.event_i == sizeof(Event));
  static_assert(sizeof verilated_->top.result_o == sizeof(SlotSums));
  Reset();
}

KernelModel::~KernelModel() {
  MakeCurrent(verilated_->context);
  verilated_->top.final();
}

KernelModel::Moved KernelModel::Clock(const Event* offer, bool take_result) noexcept {
  MakeCurrent(verilated_->context);
  Vfxfix_kernel& top = verilated_->top;
  if (offer != nullptr) std::memcpy(top.event_i.data(), offer, sizeof *offer);
  top.event_valid_i = static_cast<CData>(offer != nullptr);
  top.result_ready_i = static_cast<CData>(take_result);
  top.clk_i = 0;
  top.eval();

  Moved moved{.event = offer != nullptr && top.event_ready_o != 0, .result = std::nullopt};
  if (take_result && top.result_valid_o != 0) {
    std::memcpy(static_cast<void*>(&moved.result.emplace()), top.result_o.data(), sizeof(SlotSums));
  }
  top.clk_i = 1;
  top.eval();
  return moved;
}

void KernelModel::Reset() noexcept {
  verilated_->top.rst_ni = 0;
  Clock(nullptr, false);
  verilated_->top.rst_ni = 1;
}

bool KernelModel::Rejected() const noexcept { return verilated_->top.rejected_o != 0; }

}  // namespace fxfix::sim
