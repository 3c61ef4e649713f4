#include "host/engine/offloaded_engine.hpp"

namespace fxfix {

OffloadedEngine::OffloadedEngine(std::unique_ptr<Engine> kernel, EngineKind kind, Offload offload)
    : kernel_(std::move(kernel)), kind_(kind) {
  if (offload == Offload::kPackets)
    decoder_ = std::make_unique<CardDecoder>(static_cast<FrameSink&>(*this));
}

void OffloadedEngine::Process(std::span<const Event> events, std::span<SlotSums> results) noexcept {
  if (!decoder_ && !has_misnamed_) kernel_->Process(events, results);
  if (results.empty()) return;
  if (decoder_) decoder_->frames.Read(events, results);

  const auto for_each_answer = [&](auto visit) {
    SlotSums* answer = results.data();
    for (const Event& event : events) {
      if (event.kind == EventKind::kRead) visit(*answer++, event.slot);
    }
  };
  // The tracker finds an answer's window by its slot.
  if (!Failure())
    for_each_answer([&](const SlotSums& sums, Slot slot) { has_misnamed_ |= sums.slot != slot; });
  if (Failure()) for_each_answer([](SlotSums& sums, Slot slot) { sums = {.slot = slot}; });
}

void OffloadedEngine::Flush() noexcept {
  if (decoder_) decoder_->frames.Send();
  kernel_->Flush();
}

std::optional<CardFailure> OffloadedEngine::Failure() const noexcept {
  using Kind = CardFailure::Kind;
  using Excess = CardDecoder::Excess;
  const Excess excess = decoder_ ? decoder_->FirstExcess() : Excess::kNone;
  if (const auto failure = kernel_->Failure()) return failure;
  if (has_misnamed_) return CardFailure{Kind::kWrongSlot};
  if (excess == Excess::kNone) return std::nullopt;
  return CardFailure{excess == Excess::kPayload ? Kind::kLongPayload : Kind::kManyInstruments};
}

void OffloadedEngine::Take(std::span<const stream::Word> frames,
                           std::span<SlotSums> results) noexcept {
  if (!Failure()) kernel_->ProcessStream(frames, results);
}

}  // namespace fxfix
