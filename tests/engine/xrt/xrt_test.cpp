#include <fcntl.h>

#include <csignal>
#include <filesystem>
#include <pugixml.hpp>

#include "host/base/os/descriptor.hpp"
#include "host/engine/selftest/streams.hpp"
#include "host/engine/xrt/xclbin.hpp"
#include "sim/card/simulated_card.hpp"
#include "sim/exchange/desk_files.hpp"
#include "sim/exchange/lines.hpp"
#include "tests/engine/reference_sums.hpp"
#include "tests/engine/xrt/frames.hpp"
#include "tests/support/allocations.hpp"
#include "tests/support/json.hpp"
#include "tests/support/process.hpp"
#include "tests/support/script.hpp"

namespace fxfix::test {
namespace {

namespace fs = std::filesystem;

fs::path Prefix() { return fs::path(ProgramPath()).parent_path().parent_path(); }
std::string SimulatedXclbin() {
  return Contents(Prefix() / "lib/fxfix/xrt/simulated/fxfix.xclbin");
}

std::string Replaced(std::string text, std::string_view old, std::string_view instead) {
  return text.replace(text.find(old), old.size(), instead);
}

ProcessResult FxfixWith(const std::string& variable, std::vector<std::string> arguments) {
  arguments.insert(arguments.begin(), {"env", variable, ProgramPath()});
  return RunCommand(arguments);
}

std::string CaptureOfOneFixing(const Scratch& scratch) {
  return scratch.Capture(
      "a.pcap", Script().Open({"6EH6"}).Trades("6EH6", "08:59:10", 20, "1.0850").Pass().arrivals);
}

TEST(Xrt, FinishesTheWindowExactlyWhateverTheCardDoes) {
  const sim::Session session =
      sim::Simulate(BuiltIn(), {.lead = std::chrono::seconds{2}, .pairs = 2});
  const Scratch scratch;
  const std::vector<std::string> replay{"replay",
                                        scratch.Capture("a.pcap", sim::Deliver(session, 1)),
                                        "--format", "json", "--engine"};
  const auto on = [&](const std::string& fault, std::vector<std::string> more) {
    more.insert(more.begin(), replay.begin(), replay.end());
    return FxfixWith("FXFIX_CARD_FAULT=" + fault, more);
  };
  const std::string right = JsonAt(on("", {"cpu"}).out, "/fixings");
  const ProcessResult healthy = on("", {"xrt"});
  EXPECT_EQ(JsonAt(healthy.out, "/fixings"), right);
  EXPECT_EQ(JsonAt(healthy.out, "/card"), R"({"name":"the simulated card","failure":null})");
  EXPECT_EQ(healthy.err, "fxfix: the xrt engine ran on the simulated card\n");

  constexpr std::array kCauses{
      "did not answer in time", "wrote no result", "wrote no result", "a failed read",
      "a failed write",         "its sums differ", "volume is",       "have layout 3"};
  static_assert(kCauses.size() == NamesOf(sim::CardFault{}).size());
  for (std::size_t i = 0; i < kCauses.size(); ++i) {
    const std::string fault = fmt::format("{}@2", NamesOf(sim::CardFault{})[i]);
    const ProcessResult ran = on(fault, {"xrt", "--card-timeout", i == 0 ? "50" : "60000"});
    ASSERT_EQ(ran.status, 0) << fault << ": " << ran.err;
    EXPECT_EQ(JsonAt(ran.out, "/fixings"), right) << fault;
    EXPECT_HAS(ran.err, "ALARM: the card failed in batch 2");
    EXPECT_HAS(JsonAt(ran.out, "/card/failure"), kCauses[i]);
  }
  EXPECT_HAS(on("flip-sum@2", {"xrt", "--verify"}).err, "VERIFICATION FAILED");
  EXPECT_EQ(on("other-layout@1", {"xrt"}).status, 1)
      << "a card that is wrong from the start is refused";
}

// With no shadow sums, only the stamps and the signatures show these.
TEST(Xrt, NoticesEveryFaultFromItsResultsAlone) {
  const Scratch scratch;
  const std::string capture = CaptureOfOneFixing(scratch);
  constexpr std::array kCauses{"did not answer in time",   "wrote no result",
                               "wrote no result",          "a failed read",
                               "a failed write",           "the batch was damaged",
                               "its answers were damaged", "have layout 0"};
  static_assert(kCauses.size() == NamesOf(sim::CardFault{}).size());
  const std::string right = JsonAt(Fxfix({"replay", capture, "--format", "json"}).out, "/fixings");
  for (std::size_t i = 0; i < kCauses.size(); ++i) {
    for (const char* offload : {"events", "packets"}) {
      const std::string fault = fmt::format("{}@2", NamesOf(sim::CardFault{})[i]);
      const ProcessResult ran =
          FxfixWith("FXFIX_CARD_FAULT=" + fault,
                    {"replay", capture, "--format", "json", "--engine", "xrt", "--offload", offload,
                     "--no-shadow", "--card-timeout", i == 0 ? "50" : "60000"});
      ASSERT_EQ(ran.status, 0) << fault << ": " << ran.err;
      EXPECT_HAS(JsonAt(ran.out, "/card/failure"), kCauses[i]) << offload;
      EXPECT_EQ(JsonAt(ran.out, "/fixings"), right) << fault << ", " << offload;
    }
  }
}

TEST(Xrt, TakesACardOfTheFirstLayoutOnlyForEventsWithShadowSums) {
  const Scratch scratch;
  const std::string capture = CaptureOfOneFixing(scratch);
  const auto with = [&](const std::string& flag) {
    return FxfixWith("FXFIX_CARD_LAYOUT=1", {"replay", capture, "--engine", "xrt", flag});
  };
  EXPECT_EQ(with("--offload=events").err, "fxfix: the xrt engine ran on the simulated card\n");
  for (const auto& [flag, cause] :
       {std::pair{"--offload=packets", "has no decoder, so it takes only --offload events"},
        std::pair{"--no-shadow", "cannot check its transfers, so it needs the shadow sums"}}) {
    const ProcessResult refused = with(flag);
    EXPECT_EQ(refused.status, 1);
    EXPECT_HAS(refused.err, cause);
  }
}

TEST(Xrt, AllocatesNothingOnTheCallersThread) {
  const auto engine = MakeEngine(EngineKind::kXrt, {FromEnvironment("FXFIX_XCLBIN")});
  const std::vector<Event> events = LongStream(20'000);
  std::vector<SlotSums> answers(CountReads(events));
  const std::uint64_t before = AllocationsSoFar();
  engine->Process(events, answers);
  EXPECT_EQ(AllocationsSoFar(), before);
  EXPECT_FALSE(engine->Failure());
}

TEST(Xrt, AllocatesNothingAndSplitsNoFrameInAStreamOfSeveralBatches) {
  std::vector<Event> events = LongStream(300);
  events.insert(events.end(), 2 * kSlotCount, events.back());
  Random random(1);
  const std::span<const Event> all = events;
  const decoder::Stream first =
      Started().Then(Scattered(all.first(200), random, stream::kMaxPayloadBytes));
  const decoder::Stream filler = Heartbeats(std::vector<int>(40, stream::kMaxPayloadBytes));
  const decoder::Stream rest = Scattered(all.subspan(200), random);
  std::vector<SlotSums> answers(CountReads(events));

  const auto engine = MakeEngine(
      EngineKind::kXrt, {.xclbin = FromEnvironment("FXFIX_XCLBIN"), .offload = Offload::kPackets});
  const std::uint64_t before = AllocationsSoFar();
  engine->ProcessStream(first.Words(), {});
  engine->ProcessStream(filler.Words(), {});
  engine->ProcessStream(rest.Words(), answers);
  EXPECT_EQ(AllocationsSoFar(), before);
  EXPECT_FALSE(engine->Failure());
  EXPECT_TRUE(answers == ReferenceSums(events));
}

TEST(Xrt, SendsAPartOfABatchWhenItIsFlushed) {
  const auto engine = MakeEngine(EngineKind::kXrt, {FromEnvironment("FXFIX_XCLBIN")});
  const std::uint64_t before = engine->Clocks().value();
  const std::vector<Event> events = LongStream(1'000);
  engine->Process(std::span(events).first(900), {});
  while (engine->Clocks() == before && !engine->Failure()) engine->Flush();
  EXPECT_GE(engine->Clocks().value() - before, 900U);
}

TEST(Xclbin, ThatIsCutAnywhereOrWrongIsRefused) {
  const std::string whole = SimulatedXclbin();
  EXPECT_EQ(CheckXclbin("a", whole).platform, "fxfix_simulated");
  for (std::size_t length = 0; length < whole.size(); ++length) {
    EXPECT_ERROR(CheckXclbin("a", whole.substr(0, length)),
                 length < 8 ? "a: it is no xclbin" : "a: it is cut short");
  }
  EXPECT_ERROR(CheckXclbin("a", Replaced(whole, "name=\"fxfix\"", "name=\"other\"")),
               "holds no kernel called fxfix");
  EXPECT_ERROR(CheckXclbin("a", Replaced(whole, "0x38", "0x40")), "has no argument batch");
  EXPECT_ERROR(CheckXclbin("a", Replaced(whole, "fxfix:", "fxfix;")), "must have one compute unit");
  std::string unconnected = whole;
  unconnected[456 + 2 * 40] = 99;
  EXPECT_ERROR(CheckXclbin("a", unconnected), "it lists no connections");
}

TEST(Xrt, SaysWhatIsMissingAndNeverAborts) {
  const Scratch scratch;
  const std::string alveo = scratch.Write(
      "u250.xclbin", Replaced(SimulatedXclbin(), "fxfix_simulated", "xilinx_u250_gen"));
  const auto error = [&](const std::string& variable, const std::string& xclbin) {
    const ProcessResult ran = FxfixWith(variable, {"selftest", "--xclbin", xclbin});
    EXPECT_EQ(ran.status, 1) << ran.err;
    EXPECT_EQ(ran.out, "");
    return ran.err;
  };
  EXPECT_HAS(error("XILINX_XRT=" + scratch.Path("none"), alveo), "XRT's driver is not at");
  EXPECT_HAS(error("XILINX_XRT=" + (Prefix() / "lib/fxfix/xrt/simulated").string(), alveo),
             "which is for xilinx_u250_gen, on the card fxfix_simulated");
  EXPECT_HAS(
      error("XCL_EMULATION_MODE=", scratch.Write("cut.xclbin", SimulatedXclbin().substr(0, 900))),
      "cut short");
  EXPECT_EQ(Fxfix({"selftest", "--engine", "cpu", "--xclbin", alveo}).status, 2);
  if (!fs::exists("/sys/bus/pci/drivers/xocl")) {
    EXPECT_HAS(error("XILINX_XRT=", alveo), "XRT finds no card");
  }
}

TEST(Xrt, KeepsOtherProcessesOffTheKernel) {
  const Scratch scratch;
  const std::string lock = scratch.Write("card", "");
  const std::string capture = CaptureOfOneFixing(scratch);
  const auto second = [&] {
    return FxfixWith("FXFIX_CARD_LOCK=" + lock, {"replay", capture, "--engine", "xrt"});
  };
  const auto expect_refusal = [&] {
    const ProcessResult refused = second();
    EXPECT_EQ(refused.status, 1);
    EXPECT_HAS(refused.err, "another process is using the kernel on the card fxfix_simulated");
  };
  {
    // As a program that opens the unit shared.
    const Descriptor other(open(lock.c_str(), O_RDONLY | O_CLOEXEC), "open the lock");
    const struct flock shared { .l_type = F_RDLCK };
    ASSERT_EQ(fcntl(other.Number(), F_OFD_SETLK, &shared), 0);
    expect_refusal();
  }
  Running first({"env", "FXFIX_CARD_LOCK=" + lock, ProgramPath(), "run", "--config",
                 scratch.Write("fxfix.toml",
                               "engine = 'xrt'\n[http]\nenabled = false\n[capture]\nsource = "
                               "'sockets'\nports = [{interface = 'lo'}]\n" +
                                   sim::ChannelsToml(1))});
  first.AwaitOutput(R"("event":"start")");
  expect_refusal();
  kill(first.Id(), SIGKILL);
  first.Wait();
  EXPECT_EQ(second().err, "fxfix: the xrt engine ran on the simulated card\n");
}

// Our simulated card stands in for Vitis's emulator.
TEST(Xrt, FindsTheEmulatorAndItsPlatform) {
  const Scratch scratch;
  fs::create_directory(scratch.Path("lib"));
  fs::create_symlink(Prefix() / "lib/fxfix/xrt/simulated/lib/libxrt_core.so.2",
                     scratch.Path("lib/libxrt_hwemu.so.2"));
  const std::string xclbin = scratch.Write(
      "u250.xclbin", Replaced(SimulatedXclbin(), "fxfix_simulated", "xilinx_u250_gen"));
  const auto selftest = [&](const std::string& folder) {
    return RunCommand({"env", "XCL_EMULATION_MODE=hw_emu", "XILINX_XRT=" + scratch.Path(""),
                       "EMCONFIG_PATH=" + folder, "FXFIX_CARD_PLATFORM=xilinx_u250_gen",
                       ProgramPath(), "selftest", "--streams", "2", "--xclbin", xclbin});
  };
  EXPECT_HAS(selftest("").err, "hardware emulation needs " + scratch.Path("emconfig.json"));
  static_cast<void>(scratch.Write("emconfig.json", "{}"));
  EXPECT_HAS(selftest(scratch.Path("lib")).err, "needs " + scratch.Path("lib/emconfig.json"));
  const ProcessResult ran = selftest("");
  EXPECT_EQ(ran.status, 0) << ran.err;
  EXPECT_HAS(ran.out, "on the card that Vitis emulates");
  EXPECT_EQ(ran.out.find("Throughput"), std::string::npos);
}

TEST(Selftest, PassesWhereverTheProgramIsPutAndWritesJunitAndWaves) {
  const Scratch scratch;
  fs::create_directories(scratch.Path("bin"));
  fs::copy(ProgramPath(), scratch.Path("bin/fxfix"));
  EXPECT_HAS(RunCommand({scratch.Path("bin/fxfix"), "selftest"}).err,
             "the simulated card is not at");
  fs::copy(Prefix() / "lib", scratch.Path("lib"),
           fs::copy_options::recursive | fs::copy_options::copy_symlinks);

  const ProcessResult ran = RunCommand({scratch.Path("bin/fxfix"), "selftest", "--streams", "4",
                                        "--junit", scratch.Path("a.xml"), "--format", "json"});
  ASSERT_EQ(ran.status, 0) << ran.err << ran.out;
  EXPECT_HAS(JsonAt(ran.out, "/selftest"),
             R"("subject":"the xrt engine on the simulated card","simulated":true,"mismatches":0)");
  EXPECT_HAS(JsonAt(ran.out, "/selftest/events_a_clock"), "\"0.9");
  pugi::xml_document junit;
  ASSERT_TRUE(junit.load_file(scratch.Path("a.xml").c_str()));
  EXPECT_EQ(junit.select_nodes("//testcase").size(), 14U + 4 + 2);

  const ProcessResult failed = RunCommand(
      {"env", "FXFIX_CARD_FAULT=flip-event@3", "FXFIX_CARD_WAVES=" + scratch.Path("a.vcd"),
       ProgramPath(), "selftest", "--junit", scratch.Path("a.xml")});
  EXPECT_EQ(failed.status, 1);
  EXPECT_HAS(Contents(scratch.Path("a.xml")),
             "<failure message=\"the card failed in batch 3: its sums differ");
  EXPECT_TRUE(Contents(scratch.Path("a.vcd")).find("m_axi_gmem_araddr") != std::string::npos);
}

}  // namespace
}  // namespace fxfix::test
