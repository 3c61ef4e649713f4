#include "sim/card/card_model.hpp"

#include <Vfxfix.h>
#include <verilated.h>
#include <verilated_vcd_c.h>

#include <cstring>

#include "host/base/values/error.hpp"
#include "hw/card_layout.hpp"
#include "sim/kernel/context.hpp"

namespace fxfix::sim {
namespace {

constexpr CData kSlaveError = 2;

AxiRequests RequestsOf(const Vfxfix& top) {
  AxiRequests requests{.takes_data = top.m_axi_gmem_rready != 0,
                       .takes_response = top.m_axi_gmem_bready != 0};
  if (top.m_axi_gmem_arvalid != 0) {
    requests.read = {top.m_axi_gmem_araddr, top.m_axi_gmem_arlen, top.m_axi_gmem_arsize,
                     top.m_axi_gmem_arburst};
  }
  if (top.m_axi_gmem_awvalid != 0) {
    requests.write = {top.m_axi_gmem_awaddr, top.m_axi_gmem_awlen, top.m_axi_gmem_awsize,
                      top.m_axi_gmem_awburst};
  }
  if (top.m_axi_gmem_wvalid != 0) {
    requests.data = {{}, top.m_axi_gmem_wlast != 0, top.m_axi_gmem_wstrb};
    std::memcpy(requests.data->beat.data(), top.m_axi_gmem_wdata.data(), sizeof(MemoryBeat));
  }
  return requests;
}

void Drive(const AxiReplies& replies, Vfxfix& top) {
  top.m_axi_gmem_arready = static_cast<CData>(replies.takes_read);
  top.m_axi_gmem_awready = static_cast<CData>(replies.takes_write);
  top.m_axi_gmem_wready = static_cast<CData>(replies.takes_data);
  top.m_axi_gmem_rvalid = static_cast<CData>(replies.data.has_value());
  top.m_axi_gmem_bvalid = static_cast<CData>(replies.write_failed.has_value());
  top.m_axi_gmem_bresp = replies.write_failed.value_or(true) ? kSlaveError : 0;
  if (!replies.data) return;
  std::memcpy(top.m_axi_gmem_rdata.data(), replies.data->beat.data(), sizeof(MemoryBeat));
  top.m_axi_gmem_rlast = static_cast<CData>(replies.data->is_last);
  top.m_axi_gmem_rresp = replies.data->failed ? kSlaveError : 0;
}

}  // namespace

struct CardModel::Verilated {
  Verilated(int seed, const std::string& waves_path) : top(WithNoise(context, seed)) {
    if (waves_path.empty()) return;
    context.traceEverOn(true);
    top.trace(&waves.emplace(), 99);
    waves->open(waves_path.c_str());
    if (!waves->isOpen()) throw Error("{}: the waveforms cannot be written there", waves_path);
  }

  void Settle(CData clock, std::uint64_t time) {
    top.ap_clk = clock;
    top.eval();
    if (waves) waves->dump(time);
  }

  VerilatedContext context;
  Vfxfix top;
  std::optional<VerilatedVcdC> waves;
};

CardModel::CardModel(int seed, const std::string& waves_path)
    : axi_(memory_, static_cast<std::uint64_t>(seed)),
      verilated_(std::make_unique<Verilated>(seed, waves_path)) {
  Reset();
}

CardModel::~CardModel() { verilated_->top.final(); }

void CardModel::Reset() {
  axi_.Reset();
  Vfxfix& top = verilated_->top;
  top.s_axi_control_awvalid = top.s_axi_control_wvalid = top.s_axi_control_arvalid = 0;
  top.s_axi_control_bready = top.s_axi_control_rready = 0;
  // Until the reset has reached every module, their random initial state would trip their
  // assertions.
  verilated_->context.assertOn(false);
  top.ap_rst_n = 0;
  Clock();
  Clock();
  verilated_->context.assertOn(true);
  top.ap_rst_n = 1;
}

void CardModel::Fall() {
  Drive(axi_.Replies(), verilated_->top);
  verilated_->Settle(0, 2 * clocks_);
}

void CardModel::Rise() {
  if (verilated_->top.ap_rst_n != 0) axi_.Clock(RequestsOf(verilated_->top));
  verilated_->Settle(1, 2 * clocks_++ + 1);
}

void CardModel::Clock() {
  Fall();
  Rise();
}

void CardModel::ClockUntil(const std::uint8_t& signal) {
  constexpr int kMostClocks = 16;
  for (int i = 0; i < kMostClocks; ++i) {
    Fall();
    const bool is_high = signal != 0;
    Rise();
    if (is_high) return;
  }
  throw Error("AXI4-Lite: the registers do not answer");
}

void CardModel::WriteRegister(std::uint32_t offset, std::uint32_t value, std::uint8_t strobes) {
  Vfxfix& top = verilated_->top;
  top.s_axi_control_awaddr = static_cast<SData>(offset);
  top.s_axi_control_wdata = value;
  top.s_axi_control_wstrb = strobes;
  top.s_axi_control_awvalid = top.s_axi_control_wvalid = 1;
  ClockUntil(top.s_axi_control_awready);
  top.s_axi_control_awvalid = 0;
  ClockUntil(top.s_axi_control_wready);
  top.s_axi_control_wvalid = 0;
  top.s_axi_control_bready = 1;
  ClockUntil(top.s_axi_control_bvalid);
  top.s_axi_control_bready = 0;
}

std::uint32_t CardModel::ReadRegister(std::uint32_t offset) {
  Vfxfix& top = verilated_->top;
  top.s_axi_control_araddr = static_cast<SData>(offset);
  top.s_axi_control_arvalid = 1;
  ClockUntil(top.s_axi_control_arready);
  top.s_axi_control_arvalid = 0;
  ClockUntil(top.s_axi_control_rvalid);
  const std::uint32_t value = top.s_axi_control_rdata;
  top.s_axi_control_rready = 1;
  Clock();
  top.s_axi_control_rready = 0;
  return value;
}

std::uint64_t CardModel::Run(std::uint64_t most_clocks) {
  const std::uint64_t started = clocks_;
  WriteRegister(card::kControlRegister, card::kStartBit);
  bool is_done = false;
  while (!is_done && clocks_ - started < most_clocks)
    is_done = (ReadRegister(card::kControlRegister) & card::kDoneBit) != 0;
  if (verilated_->waves) verilated_->waves->flush();
  if (!is_done) throw Error("the kernel was not done after {} clocks", most_clocks);
  if (!axi_.IsIdle()) throw Error("AXI: the kernel was done while a burst was under way");
  return clocks_ - started;
}

bool CardModel::IsInterrupting() const noexcept { return verilated_->top.__SYM__interrupt != 0; }

}  // namespace fxfix::sim
