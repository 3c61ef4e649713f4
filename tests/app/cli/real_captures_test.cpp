#include "tests/support/checks.hpp"
#include "tests/support/json.hpp"
#include "tests/support/process.hpp"
#include "tests/support/scratch.hpp"

namespace fxfix::test {
namespace {

constexpr const char* kFx = "captures/fx-ch320-2016-09-27-v8.pcapng";

void ExpectTheKnownFixings(const std::string& folder, std::vector<std::string> options) {
  options.insert(options.begin(), {"replay", folder + kFx, "--definitions",
                                   folder + "captures/fx-ch320-instruments.csv", "--window",
                                   "17:00:00-17:00:30", "--format", "json"});
  const ProcessResult ran = Fxfix(options);
  ASSERT_EQ(ran.status, 0) << ran.err;
  EXPECT_EQ(
      JsonRows(ran.out, "/fixings", {"symbol", "trades", "volume", "tier", "price", "status"}),
      "6EZ6 18 55 1 1.1260 final\n6CZ6 27 68 1 0.7580 final\n6MZ6 8 82 1 0.05116 final\n6NZ6 1 1 2 "
      "0.7276 final\n");
  std::size_t index = 0;
  for (const char* about : {"1.1259572727", "0.7580213235", "0.0511553659", "0.7275826727"}) {
    const std::string quoted = JsonAt(ran.out, fmt::format("/fixings/{}/unrounded", index++));
    const Decimal error = Number(quoted.substr(1, quoted.size() - 2)) - Number(about);
    EXPECT_LE(std::max(error, -error), Decimal(5, 11)) << about;
  }
  EXPECT_HAS(JsonAt(ran.out, "/feed"),
             R"({"frames":10000,"packets":5000,"duplicates":5000,"malformed":0,)");
  EXPECT_EQ(JsonAt(ran.out, "/feed/lost"), "0");
}

TEST(RealCaptures, GiveTheKnownFixingsOnTheCpu) {
  REAL_DATA(folder);
  ExpectTheKnownFixings(folder, {"--engine", "cpu"});
}

TEST(RealCaptures, GiveTheKnownFixingsThroughDpdkAndTheKernel) {
  NEEDS(Feature::kDpdk);
  NEEDS(Feature::kVerilator);

  REAL_DATA(folder);
  ExpectTheKnownFixings(folder, {"--capture", "dpdk", "--engine", "rtl", "--verify"});
}

TEST(RealCaptures, GiveTheKnownFixingsThroughXrt) {
  NEEDS(Feature::kXrt);
  NEEDS(Feature::kVerilator);

  REAL_DATA(folder);
  std::vector<std::string> options{"--engine", "xrt", "--verify"};
  if (const auto xclbin = FromEnvironment("FXFIX_XCLBIN"))
    options.insert(options.end(), {"--xclbin", *xclbin});
  ExpectTheKnownFixings(folder, options);
}

TEST(RealCaptures, GiveTheKnownFixingsFromTheKernelsOwnDecoding) {
  NEEDS(Feature::kVerilator);

  REAL_DATA(folder);
  ExpectTheKnownFixings(folder, {"--engine", "rtl", "--offload", "packets", "--verify"});
}

TEST(RealCaptures, GiveTheKnownFixingsFromPacketsThroughXrt) {
  NEEDS(Feature::kXrt);
  NEEDS(Feature::kVerilator);

  REAL_DATA(folder);
  std::vector<std::string> options{"--engine", "xrt",         "--offload",
                                   "packets",  "--no-shadow", "--verify"};
  if (const auto xclbin = FromEnvironment("FXFIX_XCLBIN"))
    options.insert(options.end(), {"--xclbin", *xclbin});
  ExpectTheKnownFixings(folder, options);
}

TEST(RealCaptures, LoseNothingOnNineChannelsWithGapsOnSingleLines) {
  REAL_DATA(folder);
  const Scratch scratch;
  const ProcessResult ran = Fxfix(
      {"replay", folder + "captures/cert-9-channels-2018-09-12-v9.pcap", "--window",
       "08:55:00-08:56:00", "--format", "json", "--definitions",
       scratch.Write("defs.csv", "security_id,symbol,display_factor,tick\n1,6EU8,0.0001,0.00005")});
  EXPECT_EQ(ran.status, 3);
  EXPECT_HAS(JsonAt(ran.out, "/feed"),
             R"({"frames":100,"packets":52,"duplicates":47,"malformed":0,)");
  EXPECT_EQ(JsonAt(ran.out, "/feed/not_udp") + JsonAt(ran.out, "/feed/lost"), "10");
}

TEST(RealCaptures, AreRefusedWithTheCauseWhereTheyGiveNoFixing) {
  REAL_DATA(folder);
  const auto refusal = [](const std::vector<std::string>& arguments) {
    const ProcessResult ran = Fxfix(arguments);
    EXPECT_EQ(ran.status, 1);
    EXPECT_EQ(ran.out, "");
    return ran.err;
  };
  EXPECT_HAS(refusal({"replay", folder + "captures/tcp-only-v12.pcap"}),
             "tcp-only-v12.pcap: no MDP 3.0 packets among its 1 frame: 1 not UDP");
  EXPECT_HAS(refusal({"replay", folder + "captures/es-definitions-vlan-v5.pcap"}),
             "no MDP 3.0 packets of an incremental feed");
  EXPECT_HAS(refusal({"replay", folder + kFx}),
             "covers 2016-09-27 16:46:13 to 2016-09-27 17:00:30 Chicago time, which touches no "
             "fixing window");
  EXPECT_HAS(refusal({"replay", folder + kFx, "--window", "17:00:00-17:00:30"}), "175316");
}

}  // namespace
}  // namespace fxfix::test
