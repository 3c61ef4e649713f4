#include "host/app/live/service.hpp"

#include <sys/signalfd.h>
#include <systemd/sd-daemon.h>
#include <unistd.h>

#include <csignal>
#include <cstdlib>

#include "host/base/os/shared_library.hpp"
#include "host/base/values/error.hpp"
#include "host/base/values/text.hpp"

namespace fxfix {
namespace {

struct Libsystemd {
  SharedLibrary library{"libsystemd.so.0", "install it, or unset NOTIFY_SOCKET"};

  FXFIX_FUNCTION_OF(library, sd_notify);
  FXFIX_FUNCTION_OF(library, sd_watchdog_enabled);
};

// Null unless a service manager listens.
const Libsystemd* TryLoadSystemd() {
  // NOLINTNEXTLINE(concurrency-mt-unsafe): the environment is not changed once threads run
  if (std::getenv("NOTIFY_SOCKET") == nullptr) return nullptr;
  static const Libsystemd kLoaded;
  return &kLoaded;
}

void NotifySystemd(const char* state) noexcept {
  try {
    if (const Libsystemd* const systemd = TryLoadSystemd()) systemd->sd_notify(0, state);
  } catch (const Error&) {
    // The constructor of the Service reports it.
  }
}

Descriptor TakeOverSignals() {
  sigset_t taken;
  sigemptyset(&taken);
  for (const int number : {SIGTERM, SIGINT, SIGHUP}) sigaddset(&taken, number);
  // A reader that goes away is an alarm, and must not end the run.
  sigset_t blocked = taken;
  sigaddset(&blocked, SIGPIPE);
  pthread_sigmask(SIG_BLOCK, &blocked, nullptr);
  return {signalfd(-1, &taken, SFD_NONBLOCK | SFD_CLOEXEC), "listen for signals"};
}

}  // namespace

Service::Service() : signals_(TakeOverSignals()) {
  std::uint64_t limit_us = 0;
  const Libsystemd* const systemd = TryLoadSystemd();
  if (systemd != nullptr && systemd->sd_watchdog_enabled(0, &limit_us) > 0)
    watchdog_period_ = std::chrono::microseconds{limit_us / 4};
}

std::optional<Service::Request> Service::TryTakeRequest() const noexcept {
  signalfd_siginfo signal{};
  if (read(signals_.Number(), &signal, sizeof signal) <= 0) return std::nullopt;
  return signal.ssi_signo == SIGHUP ? Request::kRefresh : Request::kStop;
}

void Service::NotifyReady() noexcept { NotifySystemd("READY=1"); }

void Service::NotifyStopping() noexcept { NotifySystemd("STOPPING=1"); }

void Service::NotifyFailure(const std::string& cause) {
  NotifySystemd(("STATUS=" + Printable(cause)).c_str());
}

void Service::FeedWatchdog(Timestamp steady) noexcept {
  if (!watchdog_period_ || steady < next_watchdog_) return;
  next_watchdog_ = steady + *watchdog_period_;
  NotifySystemd("WATCHDOG=1");
}

}  // namespace fxfix
