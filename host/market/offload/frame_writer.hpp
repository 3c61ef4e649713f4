// Puts payloads and commands into one stream, in the order in which the host acted on them.
#pragma once

#include <array>

#include "host/base/values/interface.hpp"
#include "host/market/events/market_listener.hpp"
#include "host/market/mdp/packet.hpp"
#include "kernels/stream_layout.hpp"

namespace fxfix {

class FrameSink : public Interface {
 public:
  // As Engine::ProcessStream.
  virtual void Take(std::span<const stream::Word> frames, std::span<SlotSums> results) noexcept = 0;
};

// A payload is written only once the host is through with it, or held at the first command in it.
class FrameWriter {
 public:
  explicit FrameWriter(FrameSink& sink) : sink_(sink) {}

  // False, and nothing will be written, if the packet is too long.
  [[nodiscard]] bool TryBeginPayload(ChannelIndex channel, const Packet& packet) noexcept;
  // The host has taken every step before this byte of the packet's messages.
  void Reach(const std::byte* byte) noexcept { reached_ = byte; }
  // The host does not take the step that it has reached.
  void SkipStep() noexcept;
  void EndPayload() noexcept;

  void Write(const stream::Command& command) noexcept;
  void Write(const Event& event) noexcept { Write(std::bit_cast<stream::Command>(event)); }

  // Sends what is written, and then the reads among the events, which alone have results.
  void Read(std::span<const Event> events, std::span<SlotSums> results) noexcept;
  void Send() noexcept;

 private:
  // Few enough for the first-level cache, and enough for a read of every slot.
  static constexpr std::size_t kWords = (1 + sizeof(Event) / sizeof(stream::Word)) * kSlotCount;

  [[nodiscard]] std::uint16_t Offset() const noexcept;
  void CatchUp() noexcept;
  void PutPayload(std::uint8_t user) noexcept;
  void PutCommand(const stream::Command& command) noexcept;
  [[nodiscard]] std::byte* PutFrame(stream::FrameHeader header) noexcept;

  FrameSink& sink_;
  const Packet* packet_ = nullptr;
  ChannelIndex channel_{};
  const std::byte* reached_ = nullptr;
  std::uint16_t run_to_ = 0;  // zero until the payload is held
  std::size_t size_ = 0;
  std::array<stream::Word, kWords> words_{};
};

}  // namespace fxfix
