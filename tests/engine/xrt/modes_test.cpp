#include "sim/card/simulated_card.hpp"
#include "sim/exchange/lines.hpp"
#include "tests/support/json.hpp"
#include "tests/support/process.hpp"
#include "tests/support/script.hpp"

namespace fxfix::test {
namespace {

TEST(Xrt, InEachOffloadModeIsExactAndNamesItsEngineWhateverTheCardDoes) {
  const sim::Session session =
      sim::Simulate(BuiltIn(), {.lead = std::chrono::seconds{2}, .pairs = 2, .pace_per_cent = 20});
  const Scratch scratch;
  const std::string capture = scratch.Capture("a.pcap", sim::Deliver(session, 1));
  const auto replay = [&](const std::string& fault, std::vector<std::string> words) {
    words.insert(words.begin(), {"env", "FXFIX_CARD_FAULT=" + fault, ProgramPath(), "replay",
                                 capture, "--format", "json", "--card-timeout",
                                 fault.starts_with("hang") ? "50" : "60000", "--engine"});
    return RunCommand(words);
  };
  const auto fixings = [](const ProcessResult& ran) {
    return JsonRows(ran.out, "/fixings", {"status", "unrounded", "trades", "volume", "doubts"});
  };
  const auto engines = [](const ProcessResult& ran) {
    return JsonRows(ran.out, "/fixings", {"engine"});
  };
  const ProcessResult right = replay("", {"cpu"});
  EXPECT_EQ(engines(right), "cpu\ncpu\n");

  for (const std::vector<std::string>& mode : std::vector<std::vector<std::string>>{
           {"xrt", "--no-shadow"},
           {"xrt", "--offload", "packets", "--no-shadow"},
           {"xrt", "--offload", "packets"},
       }) {
    SCOPED_TRACE(Join(mode, " "));
    const ProcessResult healthy = replay("", mode);
    ASSERT_EQ(healthy.err, "fxfix: the xrt engine ran on the simulated card\n");
    EXPECT_EQ(fixings(healthy), fixings(right));
    EXPECT_EQ(engines(healthy), mode.back() == "--no-shadow" ? "xrt\nxrt\n" : "cpu\ncpu\n");
    for (const std::string_view fault : NamesOf(sim::CardFault{})) {
      // Batches of events are fewer, and only one with a read has sums to flip.
      const ProcessResult ran = replay(fmt::format("{}@2", fault), mode);
      ASSERT_EQ(ran.status, 0) << fault << ": " << ran.err;
      EXPECT_HAS(ran.err, "ALARM: the card failed in batch") << fault;
      EXPECT_EQ(fixings(ran) + engines(ran), fixings(right) + engines(right)) << fault;
    }
  }
  EXPECT_HAS(replay("flip-sum@2", {"xrt", "--offload", "packets", "--verify"}).err,
             "VERIFICATION FAILED");
}

}  // namespace
}  // namespace fxfix::test
