// The kernel on a card. One batch is filled while the other runs.
//
// The CPU keeps the same sums in parallel, so each answer is checked, and nothing has to be
// recomputed if the card hangs or fails.
#pragma once

#include "host/engine/cpu/cpu_engine.hpp"
#include "host/engine/make_engine.hpp"
#include "host/engine/xrt/card_runner.hpp"

namespace fxfix {

class XrtEngine final : public Engine {
 public:
  // Throws Error unless the card answers a first batch correctly.
  explicit XrtEngine(const CardChoice& choice);
  ~XrtEngine() override { Collect({}); }

  // It waits for the card only for answers, or when both batches are full.
  void Process(std::span<const Event> events, std::span<SlotSums> results) noexcept override;
  void Flush() noexcept override;

  [[nodiscard]] std::optional<CardFailure> Failure() const noexcept override { return failure_; }
  [[nodiscard]] std::string CardName() const override;
  [[nodiscard]] std::optional<std::uint64_t> Clocks() const noexcept override { return clocks_; }

 private:
  [[nodiscard]] Batch& Filling() noexcept { return runner_.GetCard().BatchAt(filling_); }
  void Send() noexcept;
  // Waits for the batch in flight, if any, and checks its answers against `expected`.
  void Collect(std::span<const SlotSums> expected) noexcept;
  [[nodiscard]] static std::optional<CardFailure> TryFindFailure(
      const Batch& batch, std::span<const SlotSums> expected) noexcept;

  CpuEngine shadow_;
  CardRunner runner_;
  Duration timeout_;
  std::size_t filling_ = 0;
  bool is_other_in_flight_ = false;
  std::uint32_t batches_sent_ = 0;
  std::uint64_t clocks_ = 0;
  std::optional<CardFailure> failure_;
};

}  // namespace fxfix
