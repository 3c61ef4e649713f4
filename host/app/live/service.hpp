// What the system asks of a service, and what it wants to be told: signals, and systemd's notices.
#pragma once

#include <optional>

#include "host/base/os/descriptor.hpp"

namespace fxfix {

// To be made before any other thread, so that none of them takes the signals.
class Service {
 public:
  enum class Request : std::uint8_t { kStop, kRefresh };

  Service();

  [[nodiscard]] pollfd Requests() const noexcept { return signals_.Readable(); }
  [[nodiscard]] std::optional<Request> TryTakeRequest() const noexcept;

  // Without systemd these do nothing.
  static void SayReady() noexcept;
  static void SayStopping() noexcept;
  void FeedWatchdog(Timestamp steady) noexcept;

 private:
  Descriptor signals_;
  std::optional<Duration> watchdog_period_;
  Timestamp next_feeding_;
};

}  // namespace fxfix
