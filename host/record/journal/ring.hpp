// The ring from the capture thread to the journal's writer thread. Neither waits for the other.
#pragma once

#include <atomic>

#include "host/base/os/descriptor.hpp"
#include "host/base/values/endpoint.hpp"
#include "host/base/values/queue.hpp"
#include "host/base/values/time.hpp"

namespace fxfix {

// In the ring, each entry is followed by its payload.
struct JournalEntry {
  enum class Kind : std::uint8_t { kBegin, kPacket, kEnd };

  Timestamp time;  // when the packet was sent, or when the window starts
  Endpoint destination;
  std::uint32_t size = 0;
  Kind kind = Kind::kPacket;
};

struct JournalRing {
  static constexpr std::size_t kBytes = 4 << 20;

  Queue<std::byte> bytes{kBytes};
  std::atomic<std::uint64_t> dropped = 0;  // packets that found no room
  Wakeup wakeup;                           // signalled on kBegin
};

}  // namespace fxfix
