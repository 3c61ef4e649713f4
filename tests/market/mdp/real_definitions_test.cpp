#include "host/market/capture/capture_file.hpp"
#include "host/market/capture/udp.hpp"
#include "host/market/mdp/definition.hpp"
#include "host/market/mdp/packet.hpp"
#include "tests/support/checks.hpp"
#include "tests/support/scratch.hpp"

namespace fxfix::test {
namespace {

TEST(RealDefinitions, ComeFromAVlanTaggedPacketOfSchemaFive) {
  REAL_DATA(folder);
  CaptureFile file(Input(folder + "captures/es-definitions-vlan-v5.pcap"), 0);
  Packet packet;
  ASSERT_EQ(CheckPacket(TryFindDatagram(file.NextBurst().front()).value().payload, packet).defect,
            Defect::kNone);
  EXPECT_EQ(packet.content, Content::kDefinitionLoop);

  std::string futures;
  int spreads = 0;
  ForEachMessage(packet.messages, [&](const std::byte* header) {
    const Instrument instrument = TryReadDefinition(Message(header)).value();
    if (Message(header).Layout().kind == wire::Kind::kSpread) {
      ++spreads;
    } else {
      futures +=
          fmt::format("{} {} {} {};", instrument.symbol.View(), static_cast<int>(instrument.id),
                      instrument.tick.ToString(), instrument.depth);
    }
  });
  EXPECT_HAS(futures, "ESZ5 13950 0.25 10;");
  EXPECT_EQ(std::count(futures.begin(), futures.end(), ';'), 2);
  EXPECT_EQ(spreads, 3);
}

}  // namespace
}  // namespace fxfix::test
