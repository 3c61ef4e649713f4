#include "sim/kernel/packet_kernel_model.hpp"

#include <Vfxfix_packet_kernel.h>
#include <verilated.h>

#include <cstring>

#include "sim/kernel/context.hpp"

namespace fxfix::sim {

struct PacketKernelModel::Verilated {
  explicit Verilated(int noise_seed) : top(WithNoise(context, noise_seed)) {}

  VerilatedContext context;
  Vfxfix_packet_kernel top;
};

PacketKernelModel::PacketKernelModel(int noise_seed)
    : verilated_(std::make_unique<Verilated>(noise_seed)) {
  static_assert(sizeof verilated_->top.trace_o == sizeof(Event));
  static_assert(sizeof verilated_->top.result_o == sizeof(SlotSums));
  Reset();
}

PacketKernelModel::~PacketKernelModel() {
  MakeCurrent(verilated_->context);
  verilated_->top.final();
}

PacketKernelModel::Moved PacketKernelModel::Clock(const Beat* offer, bool take_result) noexcept {
  MakeCurrent(verilated_->context);
  Vfxfix_packet_kernel& top = verilated_->top;
  if (offer != nullptr) {
    top.s_axis_tdata = offer->data;
    top.s_axis_tkeep = offer->keep;
    top.s_axis_tuser = offer->user & (stream::kIsCommand | stream::kIsHeld);
    top.s_axis_tdest = offer->dest;
    top.s_axis_tlast = static_cast<CData>(offer->last);
  }
  top.s_axis_tvalid = static_cast<CData>(offer != nullptr);
  top.result_ready_i = static_cast<CData>(take_result);
  top.clk_i = 0;
  top.eval();

  Moved moved;
  moved.beat = offer != nullptr && top.s_axis_tready != 0;
  if (top.traced_o != 0) {
    std::memcpy(static_cast<void*>(&moved.event.emplace()), top.trace_o.data(), sizeof(Event));
  }
  if (take_result && top.result_valid_o != 0) {
    std::memcpy(static_cast<void*>(&moved.result.emplace()), top.result_o.data(), sizeof(SlotSums));
  }
  top.clk_i = 1;
  top.eval();
  malformed_ += top.malformed_o;
  return moved;
}

void PacketKernelModel::Reset() noexcept {
  verilated_->top.rst_ni = 0;
  Clock(nullptr, false);
  verilated_->top.rst_ni = 1;
  malformed_ = 0;
}

bool PacketKernelModel::Idle() const noexcept { return verilated_->top.idle_o != 0; }
bool PacketKernelModel::Rejected() const noexcept { return verilated_->top.rejected_o != 0; }

}  // namespace fxfix::sim
