// A kernel whose sums stand alone, in either offload mode. The processor adds nothing.
#pragma once

#include "host/engine/make_engine.hpp"
#include "host/market/offload/card_decoder.hpp"

namespace fxfix {

// With Offload::kPackets the decoder makes the events, and of the host's only the reads count.
// Once the kernel has failed, each answer is empty but for its slot.
class OffloadedEngine final : public Engine, private FrameSink {
 public:
  OffloadedEngine(std::unique_ptr<Engine> kernel, EngineKind kind, Offload offload);

  void Process(std::span<const Event> events, std::span<SlotSums> results) noexcept override;
  void Flush() noexcept override;

  [[nodiscard]] CardDecoder* Decoder() noexcept override { return decoder_.get(); }
  [[nodiscard]] std::optional<EngineKind> SummedBy() const noexcept override {
    return Failure() ? std::nullopt : std::optional(kind_);
  }
  [[nodiscard]] std::optional<CardFailure> Failure() const noexcept override;
  [[nodiscard]] std::string CardName() const override { return kernel_->CardName(); }
  [[nodiscard]] std::optional<std::uint64_t> Clocks() const noexcept override {
    return kernel_->Clocks();
  }

 private:
  void Take(std::span<const stream::Word> frames, std::span<SlotSums> results) noexcept override;

  std::unique_ptr<Engine> kernel_;
  EngineKind kind_;
  std::unique_ptr<CardDecoder> decoder_;
  bool has_misnamed_ = false;  // the slot of an answer
};

}  // namespace fxfix
