// Serves an AXI4 master from device memory. It stalls at random, and throws Error at the first
// protocol violation.
#pragma once

#include <array>
#include <deque>
#include <optional>

#include "host/base/values/random.hpp"
#include "sim/card/device_memory.hpp"

namespace fxfix::sim {

using MemoryBeat = std::array<std::byte, 32>;

struct AxiAddress {
  std::uint64_t address = 0;
  unsigned length = 0;  // the beats, less one
  unsigned size = 5;    // log2 of a beat's bytes
  unsigned burst = 1;   // incrementing

  friend bool operator==(const AxiAddress&, const AxiAddress&) = default;
};

struct AxiData {
  MemoryBeat beat{};
  bool is_last = false;
  std::uint32_t strobes = 0xffff'ffff;  // of a write
  bool failed = false;                  // of a read

  friend bool operator==(const AxiData&, const AxiData&) = default;
};

// In these two, a channel whose valid is low has no value.
struct AxiRequests {
  std::optional<AxiAddress> read;
  std::optional<AxiAddress> write;
  std::optional<AxiData> data;
  bool takes_data = true;
  bool takes_response = true;
};

struct AxiReplies {
  bool takes_read = false;
  bool takes_write = false;
  bool takes_data = false;
  std::optional<AxiData> data;
  std::optional<bool> write_failed;
};

struct MemoryBehaviour {
  int stall_per_cent = 2;      // of clocks, on each channel
  std::uint64_t latency = 60;  // clocks
  bool fails_reads = false;
  bool fails_writes = false;
};

class AxiMemory {
 public:
  AxiMemory(DeviceMemory& memory, std::uint64_t seed) : memory_(memory), random_(seed) {}

  // What memory drives during the next clock.
  [[nodiscard]] const AxiReplies& Replies() const noexcept { return replies_; }
  void Clock(const AxiRequests& requests);
  // Forgets the bursts that are under way.
  void Reset() noexcept;
  [[nodiscard]] bool IsIdle() const noexcept;

  MemoryBehaviour behaviour;

 private:
  struct Burst {
    std::uint64_t address = 0;
    unsigned beats = 0;  // remaining
    std::uint64_t due = 0;
  };

  [[nodiscard]] Burst Admit(const AxiAddress& request);
  void Store();
  void ChooseReplies();
  [[nodiscard]] bool IsReady() { return !random_.PerCent(behaviour.stall_per_cent); }

  DeviceMemory& memory_;
  Random random_;
  AxiReplies replies_;
  AxiRequests untaken_;
  std::uint64_t clock_ = 0;
  std::deque<Burst> reads_;
  std::deque<Burst> writes_;
  std::deque<AxiData> written_;  // data may come before its address
  std::deque<std::uint64_t> responses_;
};

}  // namespace fxfix::sim
