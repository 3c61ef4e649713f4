// What the capture thread hands to the thread that writes the journal. Neither waits for the other.
#pragma once

#include <atomic>

#include "host/base/os/descriptor.hpp"
#include "host/base/values/endpoint.hpp"
#include "host/base/values/queue.hpp"
#include "host/base/values/time.hpp"

namespace fxfix {

// In the ring, each is followed by its payload.
struct JournalEntry {
  enum class Kind : std::uint8_t { kBegin, kPacket, kEnd };

  Timestamp time;  // at which the packet was sent, or the window starts
  Endpoint destination;
  std::uint32_t size = 0;
  Kind kind = Kind::kPacket;
};

struct JournalRing {
  static constexpr std::size_t kBytes = 4 << 20;

  Queue<std::byte> bytes{kBytes};
  std::atomic<std::uint64_t> dropped = 0;  // packets that found no room
  Wakeup wakeup;                           // rung at a beginning
};

}  // namespace fxfix
