#include <fcntl.h>
#include <sys/file.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

#include <csignal>
#include <set>

#include "sim/exchange/desk_files.hpp"
#include "sim/exchange/lines.hpp"
#include "sim/exchange/live_exchange.hpp"
#include "tests/support/json.hpp"
#include "tests/support/network_namespace.hpp"
#include "tests/support/script.hpp"

namespace fxfix::test {
namespace {

const std::vector<std::string> kExactKeys{"symbol",    "tier",   "price",
                                          "unrounded", "trades", "volume"};

// The events that hold both texts, as a JSON list.
std::string EventsWith(const std::string& output, std::string_view first,
                       std::string_view second = "") {
  std::vector<std::string> lines = LinesOf(output);
  std::erase_if(lines,
                [&](const std::string& line) { return !Has(line, first) || !Has(line, second); });
  return "[" + Join(lines, ",") + "]";
}

std::set<std::string> FinalFixings(const std::string& output) {
  const auto rows = LinesOf(
      JsonRows(EventsWith(output, R"("event":"fixing")", R"("status":"final")"), "", kExactKeys));
  return {rows.begin(), rows.end()};
}

std::set<std::string> AnswersOf(const sim::Session& session) {
  std::set<std::string> answers;
  for (const sim::Answer& a : session.answers) {
    answers.insert(fmt::format("{} {} {} {} {} {}", a.symbol.View(), a.tier, a.price.ToString(),
                               a.unrounded.ToString(), a.trades, a.volume));
  }
  return answers;
}

std::string Drain(const Descriptor& socket) {
  std::string all;
  std::array<char, 65'536> buffer{};
  for (ssize_t count = 0;
       (count = recv(socket.Number(), buffer.data(), buffer.size(), MSG_DONTWAIT)) > 0;) {
    all.append(buffer.data(), static_cast<std::size_t>(count));
  }
  return all;
}

Descriptor ListenAsSystemd(const std::string& path) {
  Descriptor socket(::socket(AF_UNIX, SOCK_DGRAM | SOCK_CLOEXEC, 0), "open a socket");
  sockaddr_un address{AF_UNIX, {}};
  path.copy(address.sun_path, sizeof address.sun_path - 1);
  EXPECT_EQ(bind(socket.Number(), reinterpret_cast<const sockaddr*>(&address), sizeof address), 0);
  return socket;
}

// Tests run side by side, and the simulated exchange has one set of groups on loopback.
Descriptor TakeLoopback() {
  Descriptor lock(open("/proc/self/exe", O_RDONLY | O_CLOEXEC), "open the tests");
  EXPECT_EQ(flock(lock.Number(), LOCK_EX), 0);
  return lock;
}

// Generous, because a test machine may be busy.
std::string CommonSettings(const Scratch& scratch, std::uint16_t replay_port) {
  static_cast<void>(scratch.Write("spot.csv", sim::SpotCsv()));
  static_cast<void>(
      scratch.Write("secret", fmt::format("{}\n{}\n", sim::kReplayUser, sim::kReplayPassword)));
  return sim::ChannelsToml(replay_port) +
         "[tcp_replay]\ncredentials = 'secret'\ntimeout_ms = 20000\npatience_ms = "
         "40000\n[clock]\nsource = 'exchange'\n" +
         (IsBuiltIn(Feature::kHttp) ? "[http]\nlisten = '127.0.0.1:0'\n" : "") +
         "[fixing]\nspot = 'spot.csv'\nwindow = "
         "'08:59:58-09:00:00'\n";
}

TEST(Program, RunsOnSocketsOutlivesItsCardRecoversPublishesAndStops) {
  NEEDS(Feature::kXrt);
  NEEDS(Feature::kVerilator);

  const Descriptor loopback = TakeLoopback();
  const Timestamp end = Script().At("09:00:00");
  const sim::Session session =
      sim::Simulate(BuiltIn(), {.window = Window{end - std::chrono::seconds{2}, end},
                                .lead = std::chrono::seconds{1},
                                .tail = std::chrono::seconds{1},
                                .pairs = 3,
                                .loop_period = std::chrono::milliseconds{200}});
  const sim::ReplayServer server(session, 0, {sim::ReplayBehaviour::kBusy});
  const Descriptor desk = OpenUdpReceiver({sim::kLoopback, 0}, "lo", 4 << 20);
  const Scratch scratch;
  const Descriptor systemd = ListenAsSystemd(scratch.Path("notify"));
  static_cast<void>(
      scratch.Write("book.csv", sim::PositionsCsv(BuiltIn(), session.window, session.answers)));
  const std::string settings = scratch.Write(
      "fxfix.toml",
      fmt::format("name = 'left'\nengine = 'xrt'\n[capture]\nsource = 'sockets'\nports "
                  "= [{{interface = 'lo'}}, {{interface = 'lo'}}]\n"
                  "[publish]\nudp = '{}'\n{}positions = 'book.csv'\n",
                  FormatEndpoint(LocalEndpointOf(desk)),
                  CommonSettings(scratch, server.Address().port)));

  Running appliance({"env", "FXFIX_CARD_FAULT=flip-sum@20",
                     "NOTIFY_SOCKET=" + scratch.Path("notify"), "WATCHDOG_USEC=100000000",
                     ProgramPath(), "run", "--config", settings});
  appliance.AwaitOutput(R"("event":"start")");
  sim::Broadcast(sim::Deliver(session, 1, {sim::Fault::kHole, sim::Fault::kLoss}).arrivals, "lo");
  appliance.AwaitOutput(R"("status":"final","book":1)");
  kill(appliance.Id(), SIGHUP);
  appliance.AwaitOutput(R"("status":"final","book":2)");
  const ProcessResult ran = appliance.Stop();

  EXPECT_EQ(ran.status, 0) << ran.err;
  EXPECT_EQ(FinalFixings(ran.out), AnswersOf(session));
  EXPECT_EQ(Drain(desk), ran.out);
  EXPECT_HAS(ran.err, "xrt engine on the simulated card");
  EXPECT_HAS(ran.err, "card_failed raised");
  EXPECT_EQ(
      JsonRows(EventsWith(ran.out, R"("event":"stop")"), "", {"appliance", "sequence", "lost"}),
      fmt::format("left {} 0\n", LinesOf(ran.out).size()));
  EXPECT_FALSE(Has(ran.out + ran.err, sim::kReplayPassword));
  const std::string notices = Drain(systemd);
  EXPECT_TRUE(notices.starts_with("READY=1WATCHDOG=1") && notices.ends_with("STOPPING=1"))
      << notices;
}

TEST(Program, RunsOnDpdkOverAVethPairAndRecoversWhatBothLinesLost) {
  NEEDS(Feature::kDpdk);
  NEEDS(Feature::kVerilator);
  NEEDS_NETWORK_NAMESPACES();

  const NetworkNamespace network;
  network.Shell(
      "ip link add name nic type veth peer name switch; ip address add 192.0.2.1/24 dev switch; "
      "for end in nic switch; do ip link set $end addrgenmode none up; done");
  const Scratch scratch;
  const std::string settings = scratch.Write(
      "fxfix.toml",
      "engine = 'rtl'\nverify = true\n[capture]\nsource = 'dpdk'\nidle_sleep_us = 200\ndescriptors "
      "= 512\n"
      "eal = ['--no-huge', '-m', '128', '--no-pci', '--no-shconf']\n"
      "ports = [{device = 'net_af_packet0,iface=nic,framecnt=1024', address = '192.0.2.10'}]\n" +
          CommonSettings(scratch, 10'000));
  Running appliance(network.Inside({ProgramPath(), "run", "--config", settings}));
  appliance.AwaitOutput(R"("event":"start")");
  const std::string loaded = Contents(fmt::format("/proc/{}/maps", appliance.Id()));
  EXPECT_HAS(loaded, "librte_net_af_packet");
  EXPECT_FALSE(Has(loaded, "librte_net_pcap"));
  const ProcessResult exchange = RunCommand(network.Inside(
      {ProgramPath(), "simulate", "--send", "switch", "--replay-port", "10000", "--faults", "hole",
       "--window", "08:59:58-09:00:00", "--lead", "2", "--pace", "60", "--format", "json"}));
  ASSERT_EQ(exchange.status, 0) << exchange.err;
  appliance.AwaitOutput(R"("status":"final")");
  const ProcessResult ran = appliance.Stop();

  EXPECT_EQ(ran.status, 0) << ran.err;
  const auto answers = LinesOf(JsonRows(exchange.out, "/fixings", kExactKeys));
  EXPECT_EQ(FinalFixings(ran.out), std::set(answers.begin(), answers.end()));
  const std::string stop = EventsWith(ran.out, R"("event":"stop")");
  EXPECT_EQ(JsonAt(stop, "/0/lost"), "0");
  EXPECT_NE(JsonAt(stop, "/0/recovered"), "0");
}

// Three pairs, with a store and a journal in `folder`.
struct Rehearsal {
  explicit Rehearsal(const std::string& folder, std::vector<sim::ReplayBehaviour> behaviours = {})
      : server(session, 0, std::move(behaviours)),
        store(folder + "/fxfix.db"),
        settings(scratch.Write(
            "fxfix.toml",
            fmt::format(
                "[capture]\nsource = 'sockets'\nports = [{{interface = 'lo'}}]\n[store]\nfile = "
                "'{}'\n[journal]\nfolder = '{}'\n{}positions = 'book.csv'\n",
                store, folder + "/journal", CommonSettings(scratch, server.Address().port)))) {
    static_cast<void>(
        scratch.Write("book.csv", sim::PositionsCsv(BuiltIn(), session.window, session.answers)));
  }

  Descriptor loopback = TakeLoopback();
  Timestamp end = Script().At("09:00:00");
  sim::Session session =
      sim::Simulate(BuiltIn(), {.window = Window{end - std::chrono::seconds{2}, end},
                                .lead = std::chrono::seconds{1},
                                .tail = std::chrono::seconds{1},
                                .pairs = 3,
                                .loop_period = std::chrono::milliseconds{200}});
  sim::ReplayServer server;
  Scratch scratch;
  std::string store;
  std::string settings;
};

TEST(Program, KilledAgainAndAgainStoresTheExactFixings) {
  const Scratch scratch;
  const Rehearsal rehearsal(scratch.Path(""));
  const auto arrivals = sim::Deliver(rehearsal.session, 1);
  auto sent = arrivals.begin();
  const auto take_until = [&](Timestamp time) {
    const auto from = sent;
    sent = std::find_if(from, arrivals.end(),
                        [&](const sim::Arrival& arrival) { return arrival.time >= time; });
    return std::vector(from, sent);
  };
  // Some runs are killed within the window, and some while storing its results. Packets sent
  // between runs are lost.
  for (const int dies_at_ms : {-1'900, -1'500, -1'100, -700, -300, 20, 120, 220, 320}) {
    Running appliance({ProgramPath(), "run", "--config", rehearsal.settings});
    appliance.AwaitOutput(R"("event":"start")");
    const bool is_first = sent == arrivals.begin();
    sim::Broadcast(take_until(rehearsal.end + std::chrono::milliseconds{dies_at_ms}), "lo");
    if (is_first) appliance.AwaitOutput("indicative");
    kill(appliance.Id(), SIGKILL);
    EXPECT_EQ(appliance.Wait().status, -SIGKILL);
    static_cast<void>(take_until(rehearsal.end + std::chrono::milliseconds{dies_at_ms + 30}));
  }
  Running appliance({ProgramPath(), "run", "--config", rehearsal.settings});
  appliance.AwaitOutput(R"("event":"start")");
  sim::Broadcast(take_until(kMaxTime), "lo");
  appliance.AwaitOutput(R"("kind":"decisions")");
  for (const sim::Answer& answer : rehearsal.session.answers)
    appliance.AwaitOutput(fmt::format(R"("subject":"{} 2026-03-06T)", answer.symbol.View()));
  const ProcessResult ran = appliance.Stop();
  EXPECT_EQ(ran.status, 0) << ran.err;

  const auto stored = LinesOf(JsonRows(
      Fxfix({"history", "--store", rehearsal.store, "--revisions", "--format", "json"}).out,
      "/fixings", kExactKeys));
  EXPECT_EQ(std::set(stored.begin(), stored.end()), AnswersOf(rehearsal.session));
  EXPECT_EQ(Fxfix({"verify", "--store", rehearsal.store}).status, 0);
  const ProcessResult replayed =
      Fxfix({"replay", scratch.Path("journal"), "--window", "08:59:58-09:00:00", "--spot",
             rehearsal.scratch.Path("spot.csv"), "--positions", rehearsal.scratch.Path("book.csv"),
             "--store", rehearsal.store});
  EXPECT_EQ(replayed.status, 0);
  EXPECT_HAS(replayed.err, "nothing is new");
}

TEST(Program, AsksAgainForAGapThatItGaveUp) {
  const Scratch scratch;
  // Every attempt while the gap is held, and the first one after the window.
  const Rehearsal rehearsal(scratch.Path(""), std::vector(9, sim::ReplayBehaviour::kBusy));
  auto arrivals = sim::Deliver(rehearsal.session, 1);
  std::set<sim::Buffer> lost;
  for (const sim::SentPacket& packet : rehearsal.session.packets) {
    const Duration left = rehearsal.end - packet.sent;
    if (packet.feed == FeedKind::kIncremental && left / std::chrono::milliseconds{500} == 1)
      lost.insert(packet.payload);
  }
  std::erase_if(arrivals,
                [&](const sim::Arrival& arrival) { return lost.contains(arrival.payload); });
  Running appliance({ProgramPath(), "run", "--config", rehearsal.settings});
  appliance.AwaitOutput(R"("event":"start")");
  sim::Broadcast(arrivals, "lo");
  appliance.AwaitOutput(R"("alarm":"replay_failed","subject":"314","state":"cleared")");
  appliance.AwaitOutput(R"("revision":2,"in_force":true)");
  const ProcessResult ran = appliance.Stop();

  EXPECT_EQ(ran.status, 0) << ran.err;
  EXPECT_HAS(ran.out, "packets_lost");
  EXPECT_EQ(FinalFixings(ran.out), AnswersOf(rehearsal.session));
  EXPECT_EQ(rehearsal.server.Connections(), 10U);
  const auto stored =
      LinesOf(JsonRows(Fxfix({"history", "--store", rehearsal.store, "--format", "json"}).out,
                       "/fixings", kExactKeys));
  EXPECT_EQ(std::set(stored.begin(), stored.end()), AnswersOf(rehearsal.session));
  EXPECT_EQ(Fxfix({"verify", "--store", rehearsal.store}).status, 0);
}

TEST(Program, PublishesThroughAFullDiskAndStoresOnceThereIsRoom) {
  const Scratch scratch;
  const std::string disk = scratch.Path("");
  const std::vector<std::string> on_full_disk{
      "unshare",
      geteuid() == 0 ? "-m" : "-rm",
      "sh",
      "-c",
      R"(mount -t tmpfs -o size=2m disk "$0" && ! cat /dev/zero >"$0/ballast" && exec "$@")",
      disk};
  const auto words = [&](const std::vector<std::string>& command) {
    std::vector<std::string> all = on_full_disk;
    all.insert(all.end(), command.begin(), command.end());
    return all;
  };
  if (const ProcessResult tried = RunCommand(words({"true"})); tried.status != 0) {
    ASSERT_FALSE(FromEnvironment("FXFIX_REQUIRE_NAMESPACES")) << tried.err;
    GTEST_SKIP() << "mount namespaces are not allowed here: " << tried.err;
  }
  const Rehearsal rehearsal(disk);
  Running appliance(words({ProgramPath(), "run", "--config", rehearsal.settings}));
  appliance.AwaitOutput(R"("event":"start")");
  sim::Broadcast(sim::Deliver(rehearsal.session, 1), "lo");
  appliance.AwaitOutput(R"("status":"final","book":1)");
  appliance.AwaitOutput(R"("alarm":"journal_failed")");
  appliance.AwaitOutput("the disk is full");
  ASSERT_EQ(unlink(fmt::format("/proc/{}/root{}/ballast", appliance.Id(), disk).c_str()), 0);
  appliance.AwaitOutput(R"("alarm":"store_failed","subject":null,"state":"cleared")");
  const ProcessResult ran = appliance.Stop();
  EXPECT_EQ(ran.status, 0) << ran.err;
  EXPECT_EQ(FinalFixings(ran.out), AnswersOf(rehearsal.session));
  const auto stored = LinesOf(JsonRows(EventsWith(ran.out, R"("kind":"fixing")"), "", {"symbol"}));
  EXPECT_EQ(std::set(stored.begin(), stored.end()).size(), rehearsal.session.answers.size());
}

TEST(Program, DoesNotStartOnABadFile) {
  const Scratch scratch;
  const std::string settings =
      scratch.Write("fxfix.toml", "[capture]\nsource = 'sockets'\nports = [{interface = 'lo'}]\n" +
                                      CommonSettings(scratch, 1));
  static_cast<void>(scratch.Write("spot.csv", "pair,spot,forward_points\nEUR/USD,one,0\n"));
  const ProcessResult ran = Fxfix({"run", "--config", settings});
  EXPECT_EQ(ran.status, 1);
  EXPECT_HAS(ran.err, "spot.csv:2");
  EXPECT_EQ(ran.out, "");
}

}  // namespace
}  // namespace fxfix::test
