#include <filesystem>

#include "tests/record/store/stored.hpp"

namespace fxfix::test {
namespace {

class ManyDays : public Stored {
 protected:
  // Each day in two slices, and a Saturday.
  ManyDays() {
    std::uint32_t number = 1;
    for (const std::string date :
         {"2026-03-03", "2026-03-04", "2026-03-05", "2026-03-06", "2026-03-07"}) {
      std::filesystem::create_directories(folder + "/" + date);
      Script script(date);
      script.next_number = number;
      script.Open({"6EH6"}).Trades("6EH6", "08:59:05", 20, "1.08" + date.substr(8));
      static_cast<void>(
          scratch.Capture("days/" + date + "/z.pcap", std::exchange(script.arrivals, {})));
      static_cast<void>(scratch.Capture("days/" + date + "/a.pcap", script.Pass().arrivals));
      number = script.next_number;
    }
  }

  static constexpr std::string_view kPrices =
      "final 1.0803\nfinal 1.0804\nfinal 1.0805\nfinal 1.0806\n";
  std::string folder = scratch.Path("days");
};

TEST_F(ManyDays, GiveTheSameOnSeveralCoresAsOnOne) {
  const ProcessResult serial =
      Fxfix({"replay", folder, "--format", "json", "--engine", KernelIfBuilt()});
  const ProcessResult spread =
      Run({"replay", folder, "--format", "json", "--jobs", "3", "--engine", KernelIfBuilt()});
  EXPECT_EQ(spread.status, 0) << spread.err;
  EXPECT_EQ(JsonAt(spread.out, "/fixings"), JsonAt(serial.out, "/fixings"));
  EXPECT_HAS(spread.err, "touches no fixing window");
  EXPECT_EQ(History("6EH6", {"status", "price"}), kPrices);
  EXPECT_EQ(Run({"verify"}).status, 0);
}

TEST_F(ManyDays, GoOnPastADamagedOne) {
  const std::string name = "days/2026-03-04/a.pcap";
  static_cast<void>(scratch.Write(name, Contents(scratch.Path(name)) + std::string(40, '\xff')));
  const ProcessResult ran = Run({"replay", folder, "--jobs", "2"});
  EXPECT_EQ(ran.status, 1);
  EXPECT_HAS(ran.err, "2026-03-04/a.pcap: byte");
  EXPECT_EQ(History("6EH6", {"date", "status"}),
            "2026-03-03 final\n2026-03-04 incomplete\n2026-03-05 final\n2026-03-06 final\n");
}

TEST_F(ManyDays, OfTicksAreSpreadToo) {
  std::vector<std::string> words{"replay", "--jobs", "all"};
  for (const std::string day : {"06", "05", "04", "03"}) {
    std::string text =
        fmt::format("time,symbol,price,size\n2026-03-{}T14:58:00Z,6EH6,1.08,1\n", day);
    for (int i = 0; i < 20; ++i) text += fmt::format("2026-03-{0}T14:59:10Z,6EH6,1.08{0},1\n", day);
    words.push_back(
        scratch.Write(day, text + fmt::format("2026-03-{}T15:00:01Z,6EH6,1.08,1\n", day)));
  }
  EXPECT_EQ(Run(words).status, 0);
  EXPECT_EQ(History("6EH6", {"status", "price"}), kPrices);
  EXPECT_EQ(Run({"verify"}).status, 0);
}

// As docs/store.md shows it, but with no other machine.
TEST_F(ManyDays, AreSpreadByGnuParallelAndMerged) {
  const ProcessResult ran =
      RunCommand({"sh", "-c", R"(cd "$1" && export PARALLEL_HOME="$1" PATH="${2%/*}:$PATH" &&
      parallel --sshlogin 2/: --workdir . fxfix replay {} --store {/}.db ::: days/2026-03-0[3-6] &&
      fxfix merge --store fxfix.db 2026-*.db &&
      parallel --jobs 4 fxfix replay {} --store shared.db ::: days/2026-03-0[3-6])",
                  "sh", scratch.Path(""), ProgramPath()});
  ASSERT_EQ(ran.status, 0) << ran.err;
  EXPECT_EQ(History("6EH6", {"status", "price"}), kPrices);
  path = scratch.Path("shared.db");
  EXPECT_EQ(History("6EH6", {"status", "price"}), kPrices);
}

}  // namespace
}  // namespace fxfix::test
