#include "host/app/live/appliance.hpp"

#include <sys/prctl.h>

#include <algorithm>
#include <csignal>
#include <thread>

#include "host/app/live/annexes.hpp"
#include "host/app/live/control_loop.hpp"
#include "host/app/live/ports.hpp"
#include "host/app/live/publisher.hpp"
#include "host/app/live/queues.hpp"
#include "host/app/live/service.hpp"
#include "host/base/os/cores.hpp"
#include "host/market/definitions/definitions.hpp"

namespace fxfix {
namespace {

// A thread inherits its maker's cores, so all that are made from here on keep off that one.
void ReserveCore(std::optional<int> core) {
  if (!core) return;
  Cores others = CoresOfThisThread();
  ConfineThisThread({*core});  // so that a wrong one is refused before anything starts
  if (others.size() > 1) others.erase(*core);
  ConfineThisThread(others);
}

class Appliance {
 public:
  Appliance(const Settings& settings, Service& service, Format format)
      : settings_(settings),
        service_(service),
        rules_(LoadRulebook(settings.fixing.rules, settings.fixing.closed)),
        calendar_(rules_),
        known_(LoadDefinitions(settings.fixing.definitions, settings.fixing.spelling, calendar_,
                               settings.fixing.selection.symbols, [](Progress /*unused*/) {})
                   .wanted),
        credentials_(settings.tcp_replay ? LoadCredentials(settings.credentials) : Credentials{}),
        mail_(settings),
        publisher_(settings, rules_.chicago, format),
        controller_(settings, calendar_, mail_, publisher_),
        engines_(settings.engine),
        open_(settings),
        front_(settings, calendar_, known_, engines_, open_.ports, mail_),
        annexes_(settings, rules_, controller_, mail_.control_bell) {}

  // DPDK knows the thread that started it, so that one captures.
  void Run() {
    const std::uint64_t resumed = annexes_.Resume(front_.Path(), ReadClocks());
    controller_.Start(ReadClocks(), {engines_.Chosen().CardInWords(), annexes_.PageUrl(), resumed});
    annexes_.Tend(ReadClocks());
    {
      std::vector<std::jthread> recoveries;
      for (const Channel& channel : settings_.channels) {
        if (settings_.tcp_replay)
          recoveries.emplace_back([&] { Recover(channel, mail_.recovery.at(channel.id)); });
      }
      const std::jthread control([this] { Control(); });
      if (settings_.capture.core) ConfineThisThread({*settings_.capture.core});
      Capture();
    }
    controller_.Step(ReadClocks());
    annexes_.Finish(ReadClocks());
    controller_.Stop(ReadClocks(), front_.MakeReport(ReadClocks()));
  }

 private:
  // The flag orders nothing: whatever the threads leave is read only once they have been joined.
  [[nodiscard]] bool IsStopping() const noexcept {
    return is_stopping_.load(std::memory_order_relaxed);
  }

  void Capture() {
    prctl(PR_SET_TIMERSLACK, 1);  // a sleep must end with the window, and not 50 microseconds later
    std::vector<pollfd> watched;
    for (const auto& port : open_.ports) {
      for (const pollfd descriptor : port->Descriptors()) watched.push_back(descriptor);
    }
    const Duration idle_sleep = settings_.capture.idle_sleep;
    while (!IsStopping()) {
      const Now now = ReadClocks();
      if (!front_.Step(now) && idle_sleep != Duration{}) {
        WaitForAny(watched, std::min(idle_sleep, front_.UntilNextEdge(now)));
      }
    }
  }

  void Control() {
    pthread_setname_np(pthread_self(), "fxfix-control");
    Service::SayReady();
    Alarms& alarms = controller_.StandingAlarms();
    for (auto request = service_.TryTakeRequest(); request != Service::Request::kStop;
         request = service_.TryTakeRequest()) {
      mail_.control_bell.Silence();
      const Now now = ReadClocks();
      request ? controller_.Refresh(now) : controller_.Step(now);
      publisher_.CheckOutputs(alarms);
      annexes_.Tend(now);
      if (!alarms.Stands(Alarm::kCaptureStalled, "")) service_.FeedWatchdog(now.steady);
      std::array watched{mail_.control_bell.Rung(), service_.Requests()};
      WaitForAny(watched, Report::kPeriod);
    }
    Service::SayStopping();
    is_stopping_.store(true, std::memory_order_relaxed);
    stop_bell_.Ring();
  }

  void Recover(const Channel& channel, RecoveryMail& mail) {
    pthread_setname_np(pthread_self(), "fxfix-recovery");
    TcpReplay tcp_replay(credentials_, *settings_.tcp_replay, stop_bell_);
    const auto hand_over = [&](Bytes payload) {
      Replayed packet{payload.size()};
      std::copy(payload.begin(), payload.end(), packet.bytes.begin());
      while (!mail.replayed.push(packet) && !stop_bell_.Await(std::chrono::microseconds{100})) {
      }
    };
    while (!IsStopping()) {
      mail.bell.Silence();
      if (PacketRange range; mail.requests.pop(range)) {
        const Fetched fetched = tcp_replay.Fetch(channel.replay_servers, range, hand_over);
        hand_over({});
        // Only the telling is lost if there is no room; the counters have the packets.
        if (!IsStopping() && mail.fetches.push(fetched)) mail_.control_bell.Ring();
      }
      std::array watched{mail.bell.Rung(), stop_bell_.Rung()};
      WaitForAny(watched, std::chrono::hours{1});
    }
  }

  const Settings& settings_;
  Service& service_;
  const Rulebook rules_;
  Calendar calendar_;
  std::vector<Instrument> known_;
  std::atomic<bool> is_stopping_ = false;
  Bell stop_bell_;
  Credentials credentials_;
  Mail mail_;
  Publisher publisher_;
  Controller controller_;
  Engines engines_;
  OpenPorts open_;
  Front front_;
  Annexes annexes_;
};

}  // namespace

void RunAppliance(const Settings& settings, Format format) {
  std::signal(SIGXFSZ, SIG_IGN);  // a limit on the size of files is like a full disk
  Service service;
  ReserveCore(settings.capture.core);
  std::make_unique<Appliance>(settings, service, format)->Run();
}

}  // namespace fxfix
