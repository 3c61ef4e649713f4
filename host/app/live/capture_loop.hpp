// The work of the capture thread: the packet path, and what the clock adds to it. It takes its
// memory when it is made, and never waits.
#pragma once

#include <memory>
#include <vector>

#include "host/app/live/capture_report.hpp"
#include "host/fixing/packet_path.hpp"

namespace fxfix {

struct Queues;
using Ports = std::vector<std::unique_ptr<Port>>;

class CaptureLoop {
 public:
  // `known` has the option definitions from files. The packet path learns into a copy of its own.
  CaptureLoop(const Settings& settings, const Calendar& known,
              std::span<const Instrument> instruments, Engines& engines, const Ports& ports,
              Queues& queues);

  // Ready for packets from a journal, before the first turn.
  [[nodiscard]] PacketPath& Path() noexcept;

  // One turn of the loop. False if no packet came.
  bool Step(Now now) noexcept;
  // How long until a window begins or ends by the clock.
  [[nodiscard]] Duration UntilNextEdge(Now now) const noexcept;
  [[nodiscard]] CaptureReport MakeReport(Now now) noexcept;

 private:
  void TakeNeeds() noexcept;
  bool TakeReplayed(Timestamp steady) noexcept;
  void Preview(Now now) noexcept;
  void SendQueued(Now now) noexcept;

  const Settings& settings_;
  Engines& engines_;
  const Ports& ports_;
  Queues& queues_;
  Calendar calendar_;
  PacketPath path_;
  ExchangeClock clock_;
  Timestamp next_edge_ = kMaxTime;  // on that clock
  Timestamp next_preview_;          // these three on the steady one
  Timestamp next_flush_;
  Timestamp next_report_;
};

}  // namespace fxfix
