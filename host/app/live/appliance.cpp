#include "host/app/live/appliance.hpp"

#include <malloc.h>
#include <sys/prctl.h>

#include <algorithm>
#include <csignal>
#include <thread>

#include "host/app/live/capture_loop.hpp"
#include "host/app/live/control_loop.hpp"
#include "host/app/live/late_recovery.hpp"
#include "host/app/live/needed_drivers.hpp"
#include "host/app/live/port_loop.hpp"
#include "host/app/live/ports.hpp"
#include "host/app/live/queues.hpp"
#include "host/app/live/service.hpp"
#include "host/base/os/cores.hpp"
#include "host/market/capture/dpdk/dpdk.hpp"
#include "host/market/definitions/definitions.hpp"
#include "host/output/events/publisher.hpp"
#include "host/record/journal/journal.hpp"
#include "host/record/store/store_writer.hpp"

namespace fxfix {
namespace {

// A thread inherits its creator's cores, so threads created from here on avoid this core.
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
                               settings.fixing.selection, [](Progress /*unused*/) {})
                   .wanted),
        credentials_(settings.tcp_replay ? LoadCredentials(settings.credentials) : Credentials{}),
        queues_(settings),
        publisher_({settings.name, format, settings.publish.udp, settings.publish.interface}),
        control_loop_(settings, calendar_, queues_, publisher_),
        engines_(settings.engine),
        dpdk_(settings.capture.source == SourceKind::kDpdk
                  ? Dpdk::Start(EalArguments(settings.capture),
                                NeededDrivers(Host::Local(), settings.capture))
                  : nullptr),
        ports_(OpenPorts(settings, dpdk_.get())),
        port_loop_(ports_, queues_),
        capture_loop_(settings, calendar_, known_, engines_, ports_, queues_) {
    if (settings.journal) journal_.emplace(*settings.journal);
    if (settings.tcp_replay)
      late_recovery_.emplace(settings, rules_, capture_loop_.Path(), queues_);
    if (settings.store)
      control_loop_.AddStore(store_.emplace(*settings.store, rules_, queues_.control_wakeup));
    if (settings.http) control_loop_.path.AddSink(site_.emplace(*settings.http));
  }

  // DPDK is tied to the thread that started it, so that thread captures.
  void Run() {
    malloc_trim(0);  // gives back what reading the files took
    port_loop_.Step(ReadSteadyClock());
    std::jthread port_watcher([this](const std::stop_token& stop) { WatchPorts(stop); });
    ControlLoop::StartDetails details{engines_.Chosen().CardName()};
    if (site_) details.page = site_->Url();
    if (journal_) details.resumed = ResumeJournal();
    control_loop_.Start(ReadClocks(), details);
    CheckOutputs(ReadClocks());
    std::jthread journal_writer;
    if (journal_)
      journal_writer = std::jthread([this](const std::stop_token& stop) { WriteJournal(stop); });
    {
      std::vector<std::jthread> recoveries;
      for (const Channel& channel : settings_.channels) {
        if (settings_.tcp_replay)
          recoveries.emplace_back([&] { Recover(channel, queues_.recovery.at(channel.id)); });
      }
      if (late_recovery_) recoveries.emplace_back([this] { RecoverLate(); });
      const std::jthread control([this] { Control(); });
      if (settings_.capture.core) ConfineThisThread({*settings_.capture.core});
      Capture();
    }
    port_watcher = {};
    control_loop_.Step(ReadClocks());
    journal_writer = {};  // stops it, and waits for it
    if (store_) store_->Drain();
    CheckOutputs(ReadClocks());
    control_loop_.Stop(ReadClocks(), capture_loop_.MakeReport(ReadClocks()));
  }

 private:
  [[nodiscard]] bool IsStopping() const noexcept { return stop_.stop_requested(); }

  // Returns how many packets it read.
  std::uint64_t ResumeJournal() {
    constexpr std::uint64_t kPacketsBetweenPolls = 256;  // a socket's poll is a system call
    std::uint64_t count = 0;
    return journal_->Attach(capture_loop_.Path(), control_loop_.path, settings_.channels,
                            ReadClocks().wall, [&] {
                              if (late_recovery_) late_recovery_->TakePackets();
                              if (count++ % kPacketsBetweenPolls == 0)
                                capture_loop_.KeepArrivals(ReadSteadyClock(), journal_->Ring());
                            });
  }

  void Capture() {
    prctl(PR_SET_TIMERSLACK, 1);  // a sleep must end with the window, and not 50 microseconds later
    std::vector<pollfd> descriptors;
    for (const auto& port : ports_) {
      for (const pollfd descriptor : port->Descriptors()) descriptors.push_back(descriptor);
    }
    const Duration idle_sleep = settings_.capture.idle_sleep;
    while (!IsStopping()) {
      const Now now = ReadClocks();
      if (capture_loop_.Step(now) || idle_sleep == Duration{}) continue;
      const Duration sleep = std::min(idle_sleep, capture_loop_.LongestSleep(now));
      sleep > Duration{} ? WaitForAny(descriptors, sleep) : std::this_thread::yield();
    }
  }

  void Control() {
    pthread_setname_np(pthread_self(), "fxfix-control");
    Service::NotifyReady();

    for (auto request = service_.TryTakeRequest(); request != Service::Request::kStop;
         request = service_.TryTakeRequest()) {
      queues_.control_wakeup.Clear();
      const Now now = ReadClocks();
      request ? control_loop_.Refresh(now) : control_loop_.Step(now);
      CheckOutputs(now);
      if (!control_loop_.alarms.IsActive(Alarm::kCaptureStalled, ""))
        service_.FeedWatchdog(now.steady);
      if (PollForNews()) {
        control_loop_.Step(ReadClocks());
        continue;
      }
      std::array descriptors{queues_.control_wakeup.Readable(), service_.Requests()};
      WaitForAny(descriptors, CaptureReport::kPeriod);
    }
    Service::NotifyStopping();
    stop_.request_stop();
    stop_wakeup_.Signal();
  }

  // Around a window's end, when waking from a sleep would take longer than all the work. It yields,
  // because it may share its core with capture.
  [[nodiscard]] bool PollForNews() const noexcept {
    while (!control_loop_.HasNews() && !control_loop_.HasBacklog()) {
      if (ReadSteadyClock() >= queues_.awake_until.load(std::memory_order_relaxed)) return false;
      std::this_thread::yield();
    }
    return true;
  }

  // Each output has its own thread, so none can delay a result.
  void CheckOutputs(Now now) {
    Alarms& alarms = control_loop_.alarms;
    for (const auto& [name, failure] : publisher_.Failures())
      alarms.Set(Alarm::kOutput, name, failure);
    if (journal_) alarms.Set(Alarm::kJournalFailed, "", journal_->Failure());
    if (store_) {
      alarms.Set(Alarm::kStoreFailed, "", store_->Failure());
      for (const OutputEvent& event : store_->TakeEvents()) publisher_.Send(event);
    }
    if (site_ && now.steady >= next_page_status_) {
      next_page_status_ = now.steady + 2 * CaptureReport::kPeriod;
      site_->Show(control_loop_.ReadStatus());
    }
  }

  void WatchPorts(const std::stop_token& stop) {
    pthread_setname_np(pthread_self(), "fxfix-ports");
    const std::stop_callback wake(stop, [this] { port_wakeup_.Signal(); });
    // The last step reads the counters for the stop event.
    for (bool is_last = false; !is_last; port_loop_.Step(ReadSteadyClock()))
      is_last = port_wakeup_.Await(PortLoop::kPeriod);
  }

  void WriteJournal(const std::stop_token& stop) {
    pthread_setname_np(pthread_self(), "fxfix-journal");
    const std::stop_callback wake(stop, [this] { journal_wakeup_.Signal(); });
    for (; !stop.stop_requested(); journal_->Await(journal_wakeup_)) journal_->Write(ReadClocks());
    journal_->Finish(ReadClocks());
  }

  void Recover(const Channel& channel, RecoveryQueues& queues) {
    pthread_setname_np(pthread_self(), "fxfix-recovery");
    TcpReplay tcp_replay(credentials_, *settings_.tcp_replay, stop_wakeup_);
    const auto hand_over = [&](Bytes payload) {
      Replayed packet{payload.size()};
      std::copy(payload.begin(), payload.end(), packet.bytes.begin());
      while (!queues.replayed.push(packet) && !stop_wakeup_.Await(std::chrono::microseconds{100})) {
      }
    };
    while (!IsStopping()) {
      queues.wakeup.Clear();
      if (PacketRange range; queues.requests.pop(range)) {
        const Fetched fetched = tcp_replay.Fetch(channel.replay_servers, range, hand_over);
        hand_over({});
        // If the queue is full, only the event is lost; the counters still include the packets.
        if (!IsStopping() && queues.fetches.push(fetched)) queues_.control_wakeup.Signal();
      }
      std::array descriptors{queues.wakeup.Readable(), stop_wakeup_.Readable()};
      WaitForAny(descriptors, std::chrono::hours{1});
    }
  }

  void RecoverLate() {
    pthread_setname_np(pthread_self(), "fxfix-late");
    // One connection for each failure: the next attempt goes to the channel's next server.
    TcpReplayOptions options = *settings_.tcp_replay;
    options.attempts = 1;
    std::map<ChannelId, TcpReplay> clients;
    const LateRecovery::Fetch fetch = [&](PacketRange range, const PacketConsumer& consume) {
      TcpReplay& client =
          clients.try_emplace(range.channel, credentials_, options, stop_wakeup_).first->second;
      const auto channel = std::ranges::find(settings_.channels, range.channel, &Channel::id);
      return client.Fetch(channel->replay_servers, range, consume);
    };
    const Wakeup& wakeup = queues_.late->packets.wakeup;
    while (!IsStopping()) {
      wakeup.Clear();
      const Duration wait = late_recovery_->Step(ReadSteadyClock(), fetch, stop_.get_token());
      std::array descriptors{wakeup.Readable(), stop_wakeup_.Readable()};
      WaitForAny(descriptors, wait);
    }
  }

  const Settings& settings_;
  Service& service_;
  const Rulebook rules_;
  Calendar calendar_;
  std::vector<Instrument> known_;
  std::stop_source stop_;
  Wakeup stop_wakeup_;
  Credentials credentials_;
  Queues queues_;
  Publisher publisher_;
  ControlLoop control_loop_;
  Engines engines_;
  std::unique_ptr<Dpdk> dpdk_;  // outlives the ports
  Ports ports_;
  PortLoop port_loop_;
  Wakeup port_wakeup_;
  CaptureLoop capture_loop_;
  std::optional<LateRecovery> late_recovery_;
  std::optional<Journal> journal_;
  Wakeup journal_wakeup_;
  std::optional<StoreWriter> store_;
  std::optional<HttpSite> site_;
  Timestamp next_page_status_;
};

}  // namespace

void RunAppliance(const Settings& settings, Format format) {
  std::signal(SIGXFSZ, SIG_IGN);  // treat a file size limit like a full disk
  Service service;
  ReserveCore(settings.capture.core);
  std::make_unique<Appliance>(settings, service, format)->Run();
}

}  // namespace fxfix
