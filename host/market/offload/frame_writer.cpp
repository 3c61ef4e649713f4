#include "host/market/offload/frame_writer.hpp"

#include <cstring>
#include <utility>

#include "host/base/values/assert.hpp"
#include "host/market/mdp/wire.hpp"

namespace fxfix {

bool FrameWriter::TryBeginPayload(ChannelIndex channel, const Packet& packet) noexcept {
  if (wire::packet::kHeaderSize + packet.messages.size() > stream::kMaxPayloadBytes) return false;
  // Of a heartbeat that came before its feed was identified, only the header is kept.
  if (packet.messages.empty()) return true;
  packet_ = &packet;
  channel_ = channel;
  reached_ = packet.messages.data();
  return true;
}

void FrameWriter::SkipStep() noexcept {
  if (packet_ == nullptr) return;
  Write(stream::Command{.offset = static_cast<std::uint16_t>(Offset() + 1),
                        .kind = stream::CommandKind::kSkipTo});
}

void FrameWriter::EndPayload() noexcept {
  if (packet_ == nullptr) return;
  if (std::exchange(run_to_, 0) == 0) [[likely]] {
    PutPayload(0);
  } else {
    PutCommand({.offset = stream::kEndOfPayload, .kind = stream::CommandKind::kRunTo});
  }
  packet_ = nullptr;
}

void FrameWriter::Write(const stream::Command& command) noexcept {
  CatchUp();
  PutCommand(command);
}

void FrameWriter::Read(std::span<const Event> events, std::span<SlotSums> results) noexcept {
  FXFIX_ASSERT(results.size() <= kSlotCount);
  CatchUp();
  Send();  // so that the reads fit in one call
  for (const Event& event : events) {
    if (event.kind == EventKind::kRead) PutCommand(std::bit_cast<stream::Command>(event));
  }
  sink_.Take({words_.data(), std::exchange(size_, 0)}, results);
}

void FrameWriter::Send() noexcept {
  if (size_ != 0) sink_.Take({words_.data(), std::exchange(size_, 0)}, {});
}

std::uint16_t FrameWriter::Offset() const noexcept {
  return static_cast<std::uint16_t>(wire::packet::kHeaderSize +
                                    static_cast<std::size_t>(reached_ - packet_->messages.data()));
}

// Brings the decoder to the step that the host has reached.
void FrameWriter::CatchUp() noexcept {
  if (packet_ == nullptr || run_to_ == Offset()) return;
  FXFIX_ASSERT(run_to_ < Offset());
  if (run_to_ == 0) PutPayload(stream::kIsHeld);
  run_to_ = Offset();
  PutCommand({.offset = run_to_, .kind = stream::CommandKind::kRunTo});
}

// The arbiter keeps a packet's messages, and of its header only the values.
void FrameWriter::PutPayload(std::uint8_t user) noexcept {
  namespace fields = wire::packet;
  const Bytes messages = packet_->messages;
  std::byte* const payload =
      PutFrame({static_cast<std::uint16_t>(fields::kHeaderSize + messages.size()), user,
                static_cast<std::uint8_t>(channel_)});
  const std::int64_t sent_ns = packet_->sent.time_since_epoch().count();
  std::memcpy(payload + fields::kNumber.offset, &packet_->number, sizeof packet_->number);
  std::memcpy(payload + fields::kSendingTime.offset, &sent_ns, sizeof sent_ns);
  std::memcpy(payload + fields::kHeaderSize, messages.data(), messages.size());
}

void FrameWriter::PutCommand(const stream::Command& command) noexcept {
  std::memcpy(PutFrame({sizeof command, stream::kIsCommand}), &command, sizeof command);
}

std::byte* FrameWriter::PutFrame(stream::FrameHeader header) noexcept {
  if (size_ + 1 + header.Words() > kWords) Send();
  stream::Word* const frame = &words_[size_];
  size_ += 1 + header.Words();
  frame[0] = std::bit_cast<stream::Word>(header);
  frame[header.Words()] = 0;
  return reinterpret_cast<std::byte*>(frame + 1);
}

}  // namespace fxfix
