#include "host/market/capture/igmp.hpp"
#include "host/market/capture/socket_port.hpp"
#include "host/market/capture/udp.hpp"
#include "sim/exchange/network.hpp"
#include "tests/support/checks.hpp"

namespace fxfix::test {
namespace {

using std::chrono::seconds;

constexpr PortIdentity kIdentity{{2, 0, 0, 0, 0, 9}, 0xc000'020a};
constexpr std::array kGroups{Endpoint{0xefff'0001, 14'314}, Endpoint{0xefff'0001, 14'320},
                             Endpoint{0xefff'0102, 14'314}};
constexpr Timestamp kStart{seconds{1'000}};

std::string InHex(Bytes bytes) {
  std::string text;
  for (const std::byte byte : bytes) text += fmt::format("{:02x}", std::to_integer<int>(byte));
  return text;
}

// The groups of the reports that are due.
std::string Reports(IgmpMember& member, Timestamp now) {
  std::string groups;
  while (const auto report = member.TryTakeReport(now))
    groups += InHex(Bytes(*report).subspan(42, 4)) + " ";
  return groups;
}

void SendQuery(IgmpMember& member, Timestamp now, std::string_view igmp) {
  const std::string hex =
      fmt::format("01005e0000010200000000010800450000{:02x}0000000001020000c0000201e0000001{}",
                  20 + igmp.size() / 2, igmp);
  sim::Buffer frame;
  for (std::size_t i = 0; i < hex.size(); i += 2)
    frame.push_back(static_cast<std::byte>(std::stoi(hex.substr(i, 2), nullptr, 16)));
  member.Receive({frame}, now);
}

TEST(Igmp, WritesReportsAndLeavesAsTheRfcHasThem) {
  IgmpMember member(kIdentity, std::span(kGroups).first(1));
  EXPECT_EQ(InHex(Bytes(member.TryTakeReport(kStart).value()).first(46)),
            "01005e7f0001"
            "020000000009"
            "0800"
            "46c00020000040000102320dc000020aefff000194040000"
            "1600f9feefff0001");
  EXPECT_EQ(InHex(Bytes(member.Leaves().at(0)).first(46)),
            "01005e000002"
            "020000000009"
            "0800"
            "46c0002000004000010242"
            "0bc000020ae000000294040000"
            "1700f8feefff0001");

  IgmpMember tagged({kIdentity.mac, kIdentity.address, 300}, kGroups);
  EXPECT_EQ(InHex(Bytes(tagged.TryTakeReport(kStart).value()).subspan(12, 7)), "8100012c080046");
}

TEST(Igmp, JoinsEachGroupTwiceAndThenOnceAMinute) {
  IgmpMember member(kIdentity, kGroups);
  EXPECT_EQ(Reports(member, kStart), "efff0001 efff0102 ");
  EXPECT_EQ(Reports(member, kStart + seconds{1}), "efff0001 efff0102 ");
  EXPECT_EQ(Reports(member, kStart + seconds{60}), "");
  EXPECT_EQ(Reports(member, kStart + seconds{61}), "efff0001 efff0102 ");
}

TEST(Igmp, AnswersValidQueriesForItsGroups) {
  IgmpMember member(kIdentity, kGroups);
  Reports(member, kStart);
  Timestamp now = kStart + seconds{1};
  Reports(member, now);
  const auto answer = [&](std::string_view query) {
    SendQuery(member, now += seconds{1}, query);
    return Reports(member, now);
  };
  EXPECT_EQ(answer("1164ee9b00000000"), "efff0001 efff0102 ");
  EXPECT_EQ(answer("1164ec1e00000000027d0000"), "efff0001 efff0102 ") << "version 3";
  EXPECT_EQ(answer("1164fd99efff0102"), "efff0102 ");
  EXPECT_EQ(answer("1164fd98efff0103"), "");
  EXPECT_EQ(answer("1164ee9c00000000"), "") << "a wrong checksum";
  EXPECT_EQ(answer("1164ee9b"), "");
}

TEST(SocketPort, GivesEachDatagramAsAFrameOrCountsItAsMissed) {
  const Endpoint group{0xefff'7001, 14'997};
  SocketPort port("lo", {&group, 1}, 4'096);
  const UdpSender sender("lo");
  sender.Send(group, sim::Buffer(3'000));
  for (int i = 0; i < 199; ++i) sender.Send(group, sim::Buffer(100, std::byte{7}));

  std::vector<std::string> seen;
  std::vector<pollfd> ready = port.Descriptors();
  for (int tries = 0; tries < 200 && port.Statistics().frames + port.Statistics().missed < 200;
       ++tries) {
    WaitForAny(ready, std::chrono::milliseconds{10});
    for (const Frame& frame : port.Receive({})) {
      const Datagram datagram = TryFindDatagram(frame).value();
      seen.push_back(fmt::format("{} {} {}", FormatEndpoint(datagram.destination),
                                 datagram.payload.size(), datagram.cut_short));
    }
  }
  EXPECT_EQ(seen.at(0), "239.255.112.1:14997 2048 true");
  EXPECT_EQ(seen.at(1), "239.255.112.1:14997 100 false");
  EXPECT_ERROR(SocketPort("nonesuch0", {&group, 1}, 4'096),
               "there is no network interface \"nonesuch0\"");
  if (FXFIX_EMULATED != 0) GTEST_SKIP() << "qemu-user does not pass on the count of drops";
  EXPECT_GT(port.Statistics().missed, 0U);
  EXPECT_EQ(seen.size() + port.Statistics().missed, 200U);
}

}  // namespace
}  // namespace fxfix::test
