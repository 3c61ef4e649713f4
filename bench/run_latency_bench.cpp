// From the arrival of the frame that closes a window to the datagrams of `fxfix run`, on loopback,
// by the kernel's time stamps. Each sample is a simulated day, with a window of one second.
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <filesystem>
#include <thread>

#include "bench/latency.hpp"
#include "bench/stamped_socket.hpp"
#include "host/base/os/clocks.hpp"
#include "host/base/os/cores.hpp"
#include "host/engine/cpu/cpu_engine.hpp"
#include "host/fixing/packet_path.hpp"
#include "sim/exchange/desk_files.hpp"
#include "tests/support/json.hpp"
#include "tests/support/process.hpp"

namespace fxfix::bench {
namespace {

using std::chrono::milliseconds;

constexpr ClockSpan kLastSecond{std::chrono::hours{9} - std::chrono::seconds{1},
                                std::chrono::hours{9}};
constexpr std::size_t kFixings = 13;
constexpr std::size_t kHedges = 100;

struct Day {
  sim::Session session;
  std::vector<sim::Arrival> arrivals;  // of line A
  std::size_t closing = 0;
  std::string book;
  std::string spot;
};

// In microseconds.
struct Latencies {
  std::vector<double> first_fixing;
  std::vector<double> last_fixing;
  std::vector<double> last_decision;
};

enum class Pace : std::uint8_t {
  kRealTime,  // for long enough that the appliance's clock follows, and gives provisional results
  kBusy,      // real time only for the last milliseconds
  kQuiet,     // no packet for a while before the last, and spoiled caches
};

std::size_t FindClosingPacket(const Rulebook& rules, const std::vector<sim::Arrival>& arrivals) {
  Calendar calendar(rules);
  CpuEngine engine;
  PacketPath path(calendar, engine, {.selection = {.window = kLastSecond}});
  for (std::size_t i = 0; i < arrivals.size(); ++i) {
    path.feed.Accept({arrivals[i].destination, arrivals[i].payload});
    if (!path.tracker.outbox.IsEmpty()) return i;
  }
  throw Error("the window never closed");
}

// A rate without a date may serve only one day.
std::string SpotOn(Date date) {
  const std::vector<std::string> lines = test::LinesOf(sim::SpotCsv());
  std::string text = lines.front() + ",date\n";
  for (const std::string& line : std::span(lines).subspan(1))
    text += fmt::format("{},{}\n", line, FormatDate(date));
  return text;
}

// They end before the contracts roll. The packets are numbered through, as those of one week are.
std::vector<Day> SimulateDays(const Rulebook& rules) {
  std::vector<Day> days;
  std::uint32_t number = 1'000;
  for (Date date = MakeDate(2026, 1, 5); date <= MakeDate(2026, 3, 6);
       date += std::chrono::days{1}) {
    if (IsWeekend(date)) continue;
    Day day{sim::Simulate(rules, {.seed = number,
                                  .date = date,
                                  .window = rules.chicago.At(date, kLastSecond),
                                  .lead = milliseconds{100},
                                  .tail = milliseconds{100},
                                  .pace_per_cent = 1'500})};
    const auto book = TryWriteBook(rules, day.session);
    if (!book || day.session.answers.size() != kFixings) continue;
    day.book = *book;
    day.spot = SpotOn(date);
    for (sim::SentPacket& packet : day.session.packets) {
      if (packet.feed == FeedKind::kIncremental)
        std::memcpy(packet.payload.data(), &++number, sizeof number);
      day.arrivals.push_back({packet.sent, sim::EndpointOf(packet.feed, Line::kA), packet.payload});
    }
    day.closing = FindClosingPacket(rules, day.arrivals);
    days.push_back(std::move(day));
  }
  return days;
}

bool HasText(std::string_view line, std::string_view text) {
  return line.find(text) != std::string_view::npos;
}

// The exchange and the desk. They share one core with all of the appliance but its capture.
class Wire {
 public:
  Wire() { prctl(PR_SET_TIMERSLACK, 1); }

  [[nodiscard]] int CaptureCore() const { return *cores_.rbegin(); }
  void LeaveCaptureCore() const { ConfineThisThread({*cores_.begin()}); }
  void UseAllCores() const { ConfineThisThread(cores_); }

  void Send(const sim::Arrival& arrival) {
    sender_.Send(arrival.destination, arrival.payload);
    tap_.Drain();
  }

  void SpoilBothCores() const {
    for (const int core : {CaptureCore(), *cores_.begin()}) {
      ConfineThisThread({core});
      SpoilCaches();
    }
    std::this_thread::sleep_for(milliseconds{3});
  }

  // Sends it at that time of the steady clock, and sleeps while the answers come. Returns the time
  // of its arrival.
  Timestamp SendClosing(const sim::Arrival& arrival, Timestamp when) {
    tap_.Drain();
    std::this_thread::sleep_for(when - ReadSteadyClock());
    sender_.Send(arrival.destination, arrival.payload);
    // To sleep at once would keep the core from the control thread, while a timer is set.
    for (const Timestamp sent = ReadSteadyClock(); ReadSteadyClock() - sent < milliseconds{1} / 2;)
      std::this_thread::yield();
    std::this_thread::sleep_for(milliseconds{5});
    return tap_.Receive().time;
  }

  StampedSocket desk{{sim::kLoopback, 0}};

 private:
  Cores cores_ = CoresOfThisThread();
  UdpSender sender_{"lo"};
  StampedSocket tap_{sim::EndpointOf(FeedKind::kIncremental, Line::kA)};
};

double MicrosecondsBetween(Timestamp from, Timestamp to) {
  return std::chrono::duration<double, std::micro>(to - from).count();
}

void ReadFinalResults(Wire& wire, const Day& day, Timestamp closed, Latencies& latencies) {
  std::size_t fixings = 0;
  for (std::size_t decisions = 0; decisions < kPositions;) {
    const auto [time, line] = wire.desk.Receive();
    if (HasText(line, R"("status":"incomplete")") || HasText(line, R"("status":"unavailable")"))
      throw Error("a result is not final: {}", line);
    if (!HasText(line, R"("status":"final")")) continue;
    const double took = MicrosecondsBetween(closed, time);
    if (HasText(line, R"("event":"exercise")")) {
      if (++decisions == kPositions) latencies.last_decision.push_back(took);
      continue;
    }
    const sim::Answer& answer = day.session.answers.at(fixings++);
    if (took < 0 || !HasText(line, fmt::format(R"("symbol":"{}")", answer.symbol.View())) ||
        !HasText(line, fmt::format(R"("price":"{}")", answer.price.ToString())))
      throw Error("{} is not {} at {}", line, answer.symbol.View(), answer.price.ToString());
    if (fixings == 1) latencies.first_fixing.push_back(took);
    if (fixings == kFixings) latencies.last_fixing.push_back(took);
  }
  if (fixings != kFixings) throw Error("only {} fixings were final", fixings);
}

void PlayDay(Wire& wire, const Day& day, Pace pace, Latencies& latencies) {
  const Timestamp end = day.session.window.end;
  std::size_t next = 0;
  const Timestamp paced_from =
      pace == Pace::kQuiet ? kMaxTime : end - milliseconds{pace == Pace::kBusy ? 5 : 300};
  while (next < day.closing && day.arrivals[next].time < paced_from)
    wire.Send(day.arrivals[next++]);
  if (pace != Pace::kRealTime) {
    for (std::size_t indicative = 0; indicative < kPositions;)
      indicative += HasText(wire.desk.Receive().text, R"("status":"indicative","book")") ? 1U : 0U;
    std::this_thread::sleep_for(milliseconds{14});  // for the first rehearsal, which has a second
  }
  const Duration offset = ReadSteadyClock() - day.arrivals[next - 1].time;
  for (; next < day.closing; ++next) {
    std::this_thread::sleep_for(day.arrivals[next].time + offset - ReadSteadyClock());
    wire.Send(day.arrivals[next]);
  }
  if (pace == Pace::kQuiet) wire.SpoilBothCores();
  const sim::Arrival& closing = day.arrivals[next];
  ReadFinalResults(wire, day, wire.SendClosing(closing, closing.time + offset), latencies);
  while (++next < day.arrivals.size()) wire.Send(day.arrivals[next]);
}

// One appliance lives through the days. The first of them passes in real time.
void PlayDays(Wire& wire, std::span<const Day> days, Pace pace, Latencies& first, Latencies& rest) {
  const test::Scratch scratch;
  const std::string settings = fmt::format(
      "[capture]\nsource = 'sockets'\nports = [{{interface = 'lo'}}]\ncore = {}\n{}"
      "[clock]\nsource = 'exchange'\n[http]\nlisten = '127.0.0.1:0'\n[publish]\nudp = ['{}']\n"
      "[fixing]\nwindow = '{}'\nspot = '{}'\npositions = '{}'\n",
      wire.CaptureCore(), sim::ChannelsToml(std::nullopt), FormatEndpoint(wire.desk.Address()),
      FormatClockSpan(kLastSecond), scratch.Write("spot.csv", days.front().spot),
      scratch.Write("book.csv", days.front().book));
  wire.desk.Drain();
  test::Running appliance(
      {test::ProgramPath(), "run", "--config", scratch.Write("fxfix.toml", settings)});
  wire.LeaveCaptureCore();
  appliance.AwaitOutput(R"("event":"start")");
  PlayDay(wire, days.front(), Pace::kRealTime, first);
  for (const Day& day : days.subspan(1)) {
    // So that the last day's results have all come before the book is replaced.
    while (!HasText(wire.desk.Receive().text, R"("published":")")) {
    }
    std::filesystem::rename(scratch.Write("next.csv", day.book), scratch.Path("book.csv"));
    std::filesystem::rename(scratch.Write("next.csv", day.spot), scratch.Path("spot.csv"));
    kill(appliance.Id(), SIGHUP);
    const std::string reloaded = fmt::format(R"("file":"{}")", scratch.Path("book.csv"));
    while (!HasText(wire.desk.Receive().text, reloaded)) {
    }
    PlayDay(wire, day, pace, rest);
  }
  wire.UseAllCores();
}

// A process that polls one socket, and answers each datagram with as many as a close gives.
[[noreturn]] void Relay(const Descriptor& socket, Endpoint desk, int core) {
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  ConfineThisThread({core});
  const UdpSender sender(std::nullopt);
  for (std::array<std::byte, 450> line{};;) {
    if (recv(socket.Number(), line.data(), line.size(), 0) < 0) continue;
    for (std::size_t i = 0; i < kFixings + kHedges + kPositions; ++i) sender.Send(desk, line);
  }
}

Latencies TimeRelay(Wire& wire, const sim::Arrival& frame, Pace pace, std::size_t count) {
  const Descriptor socket = OpenUdpReceiver(frame.destination, "lo", 1 << 20);
  wire.desk.Drain();
  const pid_t relay = fork();
  if (relay < 0) throw Error("the relay could not be started");
  if (relay == 0) Relay(socket, wire.desk.Address(), wire.CaptureCore());
  wire.LeaveCaptureCore();
  Latencies latencies;
  while (latencies.last_decision.size() < count) {
    if (pace == Pace::kQuiet) wire.SpoilBothCores();
    const Timestamp sent = wire.SendClosing(frame, ReadSteadyClock());
    for (std::size_t i = 1; i <= kFixings + kHedges + kPositions; ++i) {
      const double took = MicrosecondsBetween(sent, wire.desk.Receive().time);
      if (i == 1) latencies.first_fixing.push_back(took);
      if (i == kFixings) latencies.last_fixing.push_back(took);
      if (i == kFixings + kHedges + kPositions) latencies.last_decision.push_back(took);
    }
  }
  kill(relay, SIGKILL);
  waitpid(relay, nullptr, 0);
  wire.UseAllCores();
  return latencies;
}

void AddLatencies(Figures& figures, std::string_view name, const Latencies& latencies,
                  bool has_target = false) {
  const std::string first = DescribeLatencies(latencies.first_fixing);
  has_target ? figures.Add(name, first, "20 us", Percentile(latencies.first_fixing, 50) < 20)
             : figures.Add(name, first);
  figures.Add("  to the last fixing", DescribeLatencies(latencies.last_fixing));
  figures.Add("  to the last decision", DescribeLatencies(latencies.last_decision));
}

}  // namespace

void MeasureRunLatency(Figures& figures) {
  const Rulebook rules = LoadRulebook();
  const std::vector<Day> days = SimulateDays(rules);
  Wire wire;
  Latencies real_time;
  Latencies busy;
  Latencies quiet;
  while (busy.first_fixing.size() < 1'100) PlayDays(wire, days, Pace::kBusy, real_time, busy);
  while (quiet.first_fixing.size() < 110) PlayDays(wire, days, Pace::kQuiet, real_time, quiet);
  AddLatencies(figures, "run: closing frame to the first fixing", busy, true);
  AddLatencies(figures, "run, quiet, with spoiled caches", quiet);
  AddLatencies(figures, "run, newly started, after provisional results", real_time);

  const sim::Arrival& frame = days.front().arrivals[days.front().closing];
  AddLatencies(figures, "A bare relay of as many datagrams",
               TimeRelay(wire, frame, Pace::kBusy, 1'100));
  AddLatencies(figures, "The relay with spoiled caches", TimeRelay(wire, frame, Pace::kQuiet, 50));
}

}  // namespace fxfix::bench
