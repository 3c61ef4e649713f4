#include "host/market/tcp_replay/tcp_replay.hpp"

#include "sim/exchange/lines.hpp"
#include "sim/exchange/live_exchange.hpp"
#include "tests/support/json.hpp"
#include "tests/support/process.hpp"
#include "tests/support/script.hpp"

namespace fxfix::test {
namespace {

using sim::ReplayBehaviour;

constexpr ChannelId kOurChannel{sim::kChannel};

const sim::Session& FiveThousand() {
  static const sim::Session kSession = [] {
    Script script;
    while (script.next_number <= 5'000) script.Pass();
    return script.sent;
  }();
  return kSession;
}

Credentials Right() { return {std::string(sim::kReplayUser), std::string(sim::kReplayPassword)}; }

// Checks that any packets that do come are in order, once each.
Fetched FetchFrom(std::vector<Endpoint> servers, std::uint32_t first, std::uint32_t last,
                  const Credentials& credentials = Right(),
                  Duration timeout = std::chrono::seconds{30}) {
  const Wakeup stop;
  std::uint32_t next = first;
  TcpReplay replay(credentials,
                   {.timeout = timeout, .attempts = 3, .patience = std::chrono::minutes{5}}, stop);
  Fetched fetched = replay.Fetch(servers, {kOurChannel, first, last}, [&](Bytes payload) {
    EXPECT_EQ(Load<std::uint32_t>(payload.data()), next++);
  });
  EXPECT_EQ(fetched.packets, next - first);
  return fetched;
}

TEST(TcpReplay, WritesFixWithoutABeginString) {
  const Credentials credentials{"u", "p"};
  ReplaySession session(credentials, {kOurChannel, 7, 9}, [](Bytes /*unused*/) {});
  EXPECT_EQ(Printable(session.TakeOutput()), R"(9=17\x0135=A\x01553=u\x01554=p\x0110=098\x01)");
}

TEST(TcpReplay, TakesItsAnswerCutAnywhere) {
  const Credentials credentials = Right();
  int packets = 0;
  ReplaySession session(credentials, {kOurChannel, 100, 104}, [&](Bytes /*unused*/) { ++packets; });
  sim::ReplayService service(FiveThousand(), FiveThousand().packets.back().sent,
                             ReplayBehaviour::kNewSchema);
  for (int turn = 0; turn < 2; ++turn) {
    for (const std::byte byte : service.Receive(session.TakeOutput())) session.Receive({&byte, 1});
  }
  EXPECT_EQ(session.CurrentState(), ReplaySession::State::kDone);
  EXPECT_EQ(packets, 5);
  EXPECT_HAS(session.TakeOutput(), "35=5");
}

TEST(TcpReplay, SplitsALongGapIntoRequestsOfTwoThousand) {
  const sim::ReplayServer server(FiveThousand(), 0);
  EXPECT_EQ(FetchFrom({server.Address()}, 10, 2'009).failure, "");
  EXPECT_EQ(server.Connections(), 1U);
  EXPECT_EQ(FetchFrom({server.Address()}, 10, 4'010).packets, 4'001U);
  EXPECT_EQ(server.Connections(), 1U + 3);
}

TEST(TcpReplay, ResumesWhereABrokenAnswerStopped) {
  const sim::ReplayServer server(FiveThousand(), 0,
                                 {ReplayBehaviour::kHangsUp, ReplayBehaviour::kBusy,
                                  ReplayBehaviour::kDamages, ReplayBehaviour::kBusy});
  const Fetched fetched = FetchFrom({server.Address()}, 100, 199);
  EXPECT_EQ(fetched.failure, "");
  EXPECT_EQ(fetched.packets, 100U);
  EXPECT_EQ(server.Connections(), 5U);
}

TEST(TcpReplay, GivesUpOnAServerThatStaysSilentOrRefuses) {
  const sim::ReplayServer silent(FiveThousand(), 0, std::vector(9, ReplayBehaviour::kSilent));
  EXPECT_HAS(FetchFrom({silent.Address()}, 1, 5, Right(), std::chrono::milliseconds{30}).failure,
             "no answer in 30 ms");
  const sim::ReplayServer busy(FiveThousand(), 0, std::vector(9, ReplayBehaviour::kBusy));
  EXPECT_HAS(FetchFrom({busy.Address()}, 1, 5).failure, "Too many requests");
  EXPECT_EQ(busy.Connections(), 3U);
}

TEST(TcpReplay, TriesTheNextServer) {
  const sim::ReplayServer busy(FiveThousand(), 0, std::vector(9, ReplayBehaviour::kBusy));
  const sim::ReplayServer working(FiveThousand(), 0);
  EXPECT_EQ(FetchFrom({busy.Address(), working.Address()}, 1, 5).failure, "");
}

TEST(TcpReplay, TriesAWrongPasswordOnceAndNeverShowsIt) {
  const sim::ReplayServer server(FiveThousand(), 0);
  EXPECT_HAS(FetchFrom({server.Address()}, 1, 5, {"somebody", "hunter2"}).failure,
             R"(it refused the logon: "Invalid login ***/***")");
  EXPECT_EQ(server.Connections(), 1U);
}

TEST(TcpReplay, EndsAtOnceWhenTheProgramStops) {
  const sim::ReplayServer server(FiveThousand(), 0, {ReplayBehaviour::kSilent});
  const Wakeup stop;
  stop.Signal();
  const Endpoint address = server.Address();
  EXPECT_HAS(TcpReplay(Right(), {}, stop)
                 .Fetch({&address, 1}, {kOurChannel, 1, 5}, [](Bytes /*unused*/) {})
                 .failure,
             "the program is stopping");
}

TEST(Credentials, ComeFromTwoLinesAndAreNotRepeatedInErrors) {
  const Scratch scratch;
  const Credentials read =
      LoadCredentials(scratch.Write("good", "\xef\xbb\xbfme\r\npass word\r\n"));
  EXPECT_EQ(read.user + "|" + read.password, "me|pass word");
  const std::string error =
      ErrorOf([&] { return LoadCredentials(scratch.Write("bad", "me:hunter2\n")); });
  EXPECT_HAS(error, "must be two lines");
  EXPECT_FALSE(Has(error, "hunter2"));
}

TEST(TcpReplay, MendsACaptureToo) {
  const sim::Session session =
      sim::Simulate(BuiltIn(), {.lead = std::chrono::seconds{2}, .pairs = 1});
  const Scratch scratch;
  const std::string capture =
      scratch.Capture("holed.pcap", sim::Deliver(session, 1, {sim::Fault::kHole}).arrivals);
  EXPECT_EQ(Fxfix({"replay", capture}).status, 3);

  const sim::ReplayServer server(session, 0);
  const ProcessResult recovered = RunCommand(
      {"env", fmt::format("FXFIX_REPLAY_USER={}", sim::kReplayUser),
       fmt::format("FXFIX_REPLAY_PASSWORD={}", sim::kReplayPassword), ProgramPath(), "replay",
       capture, "--recover-from", FormatEndpoint(server.Address()), "--format", "json"});
  EXPECT_EQ(JsonRows(recovered.out, "/fixings", {"status", "unrounded"}),
            fmt::format("final {}\n", session.answers.front().unrounded.ToString()));
  EXPECT_EQ(JsonAt(recovered.out, "/feed/lost"), "0");
}

}  // namespace
}  // namespace fxfix::test
