// The capture thread's loop: the packet path, and previews by the clock. It allocates only before
// its first Step, and never waits.
#pragma once

#include "host/app/live/capture_report.hpp"
#include "host/app/live/catch_up.hpp"
#include "host/app/live/forecaster.hpp"
#include "host/fixing/packet_path.hpp"

namespace fxfix {

struct Queues;

class CaptureLoop {
 public:
  // `known` has the option definitions from files. The packet path updates its own copy.
  CaptureLoop(const Settings& settings, const Calendar& known,
              std::span<const Instrument> instruments, Engines& engines, const Ports& ports,
              Queues& queues);

  // For feeding in a journal's packets before the first Step.
  [[nodiscard]] PacketPath& Path() noexcept;
  // To be called often meanwhile. It keeps what the ports have, and makes the first steps catch up.
  void KeepArrivals(Timestamp steady, const JournalRing& journal);

  // One iteration of the loop. False if no packet arrived.
  bool Step(Now now) noexcept;
  // How long until a window begins or ends by the clock.
  [[nodiscard]] Duration UntilNextEdge(Now now) const noexcept;
  // After an empty poll. Zero around a window's end.
  [[nodiscard]] Duration LongestSleep(Now now) const noexcept;
  [[nodiscard]] CaptureReport MakeReport(Now now) noexcept;

 private:
  void TakeNeeds() noexcept;
  bool TakePackets(Timestamp steady) noexcept;
  void Preview(Now now) noexcept;
  void Forecast(Now now) noexcept;
  void SendQueued(Now now) noexcept;
  bool SendFindings() noexcept;

  const Settings& settings_;
  Engines& engines_;
  const Ports& ports_;
  Queues& queues_;
  Calendar calendar_;
  PacketPath path_;
  ReplayRelay relay_;
  Forecaster forecaster_;
  std::optional<CatchUp> catch_up_;
  ExchangeClock clock_;
  Timestamp next_edge_ = kMaxTime;  // on `clock_`
  Timestamp next_preview_;          // these three are on the steady clock
  Timestamp next_flush_;
  Timestamp next_report_;
};

}  // namespace fxfix
