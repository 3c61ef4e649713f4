// The queues between the threads of a live run. Each has one writer and one reader, and neither
// ever waits for the other.
#pragma once

#include <algorithm>
#include <array>
#include <atomic>
#include <map>

#include "host/app/live/capture_report.hpp"
#include "host/app/live/second_pass.hpp"
#include "host/base/values/queue.hpp"
#include "host/fixing/windows/outbox.hpp"
#include "host/fixing/windows/tick_log.hpp"

namespace fxfix {

// A packet from TCP replay. An empty one ends the response.
struct Replayed {
  std::size_t size = 0;
  std::array<std::byte, ReplaySession::kMaxPacketBytes> bytes{};
};

// Each channel has a recovery thread of its own, so that a slow server holds up no other.
struct RecoveryQueues {
  static constexpr std::size_t kReplayed = 256;

  Queue<PacketRange> requests{1};  // from capture
  Wakeup wakeup;
  Queue<Replayed> replayed{kReplayed};  // to capture
  Queue<Fetched> fetches{256};          // to control
};

// One thread asks again for the gaps of all channels.
struct LateRecoveryQueues {
  // A packet that finds no room is one more gap, so this need not hold the worst burst.
  explicit LateRecoveryQueues(const CaptureSettings& capture)
      : packets(std::clamp<std::size_t>(256 * capture.held_packets, 1 << 20, 16 << 20)) {}

  JournalRing packets;  // from capture; control signals its wakeup too
  Queue<std::shared_ptr<const WantedWindows>> wanted{4};  // from control
  Queue<Fetched> fetches{64};                             // these two to control
  Queue<std::vector<RecoveredWindow>> recovered{4};
};

struct Queues {
  static constexpr std::size_t kTicks = 8'192;
  static constexpr std::size_t kForecasts = 256;

  explicit Queues(const Settings& settings) {
    if (!settings.tcp_replay) return;
    late.emplace(settings.capture);
    for (const Channel& channel : settings.channels) recovery.try_emplace(channel.id);
  }

  std::map<ChannelId, RecoveryQueues> recovery;
  std::optional<LateRecoveryQueues> late;

  // From capture to control.
  Queue<LoggedTick> ticks{kTicks};  // sent before the findings built from them
  Queue<Finding> findings{512};
  // Control takes no more than this, so that windows which close together are published together.
  std::atomic<std::uint64_t> findings_sent = 0;
  std::atomic<bool> has_closed = false;  // they hold a closed window; control clears it
  Queue<Evidence> forecasts{kForecasts};
  std::atomic<Timestamp> awake_until = kMinTime;  // on the steady clock; control polls until then
  Queue<CaptureReport> reports{4};
  Wakeup control_wakeup;

  Queue<PortReport> port_reports{64};  // from the port thread to control

  // From control to capture.
  Queue<std::pair<Date, Symbol>> needs{256};
  std::atomic<ExchangeClock> exchange_clock;
};

}  // namespace fxfix
