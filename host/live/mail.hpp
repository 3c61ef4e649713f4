// All that passes between the threads of a live run. Each queue has one writer and one reader, and
// neither ever waits for the other.
#pragma once

#include <array>
#include <atomic>
#include <boost/lockfree/spsc_queue.hpp>

#include "host/live/report.hpp"
#include "host/pipeline/outbox.hpp"

namespace fxfix {

// A packet from TCP replay. One with no bytes ends the answer to its channel's request.
struct Replayed {
  ChannelId channel{};
  std::size_t size = 0;
  std::array<std::byte, Conversation::kMaxPacketBytes> bytes{};
};

struct Mail {
  template <typename T>
  using Queue = boost::lockfree::spsc_queue<T>;

  // From capture to control.
  Queue<Finding> findings{512};
  Queue<Report> reports{4};
  Bell control_bell;

  // From control to capture.
  Queue<std::pair<Date, Symbol>> needs{256};
  std::atomic<Duration> clock_correction{kUnknownCorrection};

  // From capture to recovery, and back.
  Queue<PacketRange> requests{Settings::kMaxChannels};
  Bell recovery_bell;
  Queue<Replayed> replayed{256};

  // From recovery to control.
  Queue<Fetched> fetches{256};
};

}  // namespace fxfix
