// The card's RTL under Verilator, with its memory. Any bus failure throws Error.
#pragma once

#include <memory>
#include <string>

#include "sim/card/axi_memory.hpp"

namespace fxfix::sim {

class CardModel {
 public:
  // Registers and RAM start with noise from a positive seed. With a path, every clock goes to a VCD
  // file.
  explicit CardModel(int seed = 1, const std::string& waves_path = "");
  CardModel(const CardModel&) = delete;
  CardModel& operator=(const CardModel&) = delete;
  ~CardModel();

  [[nodiscard]] DeviceMemory& Memory() noexcept { return memory_; }
  [[nodiscard]] MemoryBehaviour& Behaviour() noexcept { return axi_.behaviour; }

  // Of the kernel and of the bus. Memory keeps its contents.
  void Reset();
  void WriteRegister(std::uint32_t offset, std::uint32_t value, std::uint8_t strobes = 0xf);
  [[nodiscard]] std::uint32_t ReadRegister(std::uint32_t offset);
  // Starts the kernel, and returns the clocks until the host saw it done.
  std::uint64_t Run(std::uint64_t most_clocks);
  [[nodiscard]] bool IsInterrupting() const noexcept;

 private:
  struct Verilated;

  // Clocks until the signal is high at an edge.
  void ClockUntil(const std::uint8_t& signal);
  void Clock();
  void Fall();
  void Rise();

  DeviceMemory memory_;
  AxiMemory axi_;
  std::uint64_t clocks_ = 0;
  std::unique_ptr<Verilated> verilated_;
};

}  // namespace fxfix::sim
