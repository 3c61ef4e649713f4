// The Verilated decoder and kernel, one clock at a time.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>

#include "kernels/stream_layout.hpp"

namespace fxfix::sim {

// One clock of the AXI4-Stream.
struct Beat {
  stream::Word data = 0;
  std::uint8_t keep = 0xff;
  std::uint8_t user = 0;
  std::uint8_t dest = 0;
  bool last = false;
};

// `index` counts the words of the frame's body.
[[nodiscard]] constexpr Beat BeatOf(stream::FrameView frame, std::size_t index) noexcept {
  const stream::FrameHeader header = frame.Header();
  const std::size_t left = header.bytes - index * sizeof(stream::Word);
  const bool last = left <= sizeof(stream::Word);
  return {.data = frame.Body()[index],
          .keep = static_cast<std::uint8_t>(last ? (1U << left) - 1 : 0xffU),
          .user = header.user,
          .dest = header.channel,
          .last = last};
}

class PacketKernelModel {
 public:
  // What was transferred in one clock.
  struct Moved {
    bool beat = false;
    std::optional<Event> event;  // from the decoder to the kernel
    std::optional<SlotSums> result;
  };

  // Registers and RAM start with noise from a positive seed, so that nothing can rely on zeros.
  explicit PacketKernelModel(int noise_seed = 1);
  PacketKernelModel(const PacketKernelModel&) = delete;
  PacketKernelModel& operator=(const PacketKernelModel&) = delete;
  ~PacketKernelModel();

  // A null `offer` leaves valid low, and the last beat on the wires.
  Moved Clock(const Beat* offer, bool take_result) noexcept;
  void Reset() noexcept;

  // The kernel has every event that the stream so far yields. Their results may be yet to come.
  [[nodiscard]] bool Idle() const noexcept;
  // Since the reset: how many payloads were dropped, and whether a command or an event was.
  [[nodiscard]] std::size_t Malformed() const noexcept { return malformed_; }
  [[nodiscard]] bool Rejected() const noexcept;

 private:
  struct Verilated;
  std::unique_ptr<Verilated> verilated_;
  std::size_t malformed_ = 0;
};

}  // namespace fxfix::sim
