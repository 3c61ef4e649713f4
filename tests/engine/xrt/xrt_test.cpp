#include <filesystem>
#include <pugixml.hpp>

#include "host/engine/selftest/streams.hpp"
#include "host/engine/xrt/xclbin.hpp"
#include "sim/card/simulated_card.hpp"
#include "sim/exchange/lines.hpp"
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

TEST(Xrt, AllocatesNothingOnTheCallersThread) {
  const auto engine = MakeEngine(EngineKind::kXrt, {FromEnvironment("FXFIX_XCLBIN")});
  const std::vector<Event> events = LongStream(20'000);
  std::vector<SlotSums> answers(CountReads(events));
  const std::uint64_t before = AllocationsSoFar();
  engine->Process(events, answers);
  EXPECT_EQ(AllocationsSoFar(), before);
  EXPECT_FALSE(engine->Failure());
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
