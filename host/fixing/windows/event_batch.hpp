// Hands events to an engine in batches.
#pragma once

#include <array>
#include <span>
#include <utility>

#include "host/engine/engine.hpp"
#include "host/engine/event.hpp"

namespace fxfix {

class EventBatch {
 public:
  explicit EventBatch(Engine& engine) : engine_(engine) {}

  void Add(const Event& event) noexcept {
    events_[size_++] = event;
    if (size_ == kBatch) Send({});
  }

  void Flush() noexcept {
    if (size_ != 0) Send({});
    engine_.Flush();
  }

  // Reads are sent with the events before them, in one round trip to the engine.
  void AddRead(Slot slot, Timestamp as_of) noexcept {
    events_[size_++] = ReadEvent(slot, as_of);
    ++reads_;
  }

  // The answers to the reads added since the last other event. Valid until the next call.
  [[nodiscard]] std::span<const SlotSums> TakeAnswers() noexcept {
    const std::span<SlotSums> answers(answers_.data(), std::exchange(reads_, 0));
    if (answers.empty()) return answers;
    Send(answers);
    summed_by_ = engine_.SummedBy();
    return answers;
  }

  // Of those answers. Nothing if they are empty, because the card has failed.
  [[nodiscard]] std::optional<EngineKind> SummedBy() const noexcept { return summed_by_; }

 private:
  static constexpr std::size_t kBatch = 256;

  void Send(std::span<SlotSums> answers) noexcept {
    engine_.Process({events_.data(), std::exchange(size_, 0)}, answers);
  }

  Engine& engine_;
  std::size_t size_ = 0;
  std::size_t reads_ = 0;
  std::optional<EngineKind> summed_by_;
  std::array<Event, kBatch + kSlotCount> events_{};
  std::array<SlotSums, kSlotCount> answers_{};
};

}  // namespace fxfix
