#include <cstring>

#include "host/base/values/random.hpp"
#include "tests/support/script.hpp"

namespace fxfix::test {
namespace {

using sim::operator+=;  // NOLINT(misc-unused-using-decls): clang-tidy misses operators

constexpr std::size_t kMessage = wire::packet::kHeaderSize;
constexpr std::size_t kGroup = kMessage + 10 + 11;

template <typename T>
sim::Buffer Patched(sim::Buffer packet, std::size_t at, T value) {
  std::memcpy(&packet.at(at), &value, sizeof value);
  return packet;
}

Defect Check(const sim::Buffer& payload) {
  Packet packet;
  return CheckPacket(payload, packet).defect;
}

Script Morning(const sim::Encoder& encoder = sim::Encoder()) {
  Script script("2026-03-06", encoder);
  script.Open({"6EH6", "6BH6"}).Quote("6BH6", "08:58:30", "1.2000", "1.2003");
  script.Trades("6EH6", "08:59:05", 12, "1.0850")
      .Quote("6BH6", "08:59:15", "1.2004", "1.2007")
      .Trades("6EH6", "08:59:25", 8, "1.0855");
  script.Pass().Statistic("6EH6", "09:00:05", sim::EntryType::kFixing, "1.0852");
  return script;
}

TEST(Decoder, GivesTheSameInEverySchemaVersion) {
  for (const sim::Encoder encoder : {sim::Encoder(5), sim::Encoder(6), sim::Encoder(8),
                                     sim::Encoder(9), sim::Encoder(13), sim::Encoder(17, 12)}) {
    const PlayResult played = Morning(encoder).Play();
    EXPECT_EQ(played.Brief("6EH6"), "final 1 1.0852");
    EXPECT_EQ(Text(played["6EH6"].published), "1.0852");
    EXPECT_EQ(Text(played["6BH6"].unrounded), "1.200450000000");
  }
}

TEST(Decoder, SkipsATemplateOfALaterSchemaEvenIfThatEndsTheEvent) {
  Script script;
  script.Open({"6EH6"}).Quote("6EH6", "08:58:30", "1.0000", "1.0002");
  const sim::BookEntry entry{script.Tag("6EH6"), sim::EntryType::kAsk, sim::Action::kChange, 1,
                             Script::Wire("1.0402")};
  sim::Buffer messages = script.Encode().Book({script.At("08:59:30"), 0}, {&entry, 1});
  messages += Patched(script.Encode().SessionStatistics({script.At("08:59:30")}, {}), 4,
                      std::uint16_t{999});
  EXPECT_EQ(script.Send(script.At("08:59:30"), messages).Pass().Play().Brief("6EH6"),
            "final 2 1.0101");
}

TEST(CheckPacket, NamesEachDefect) {
  const sim::Buffer good = Script().Trade("6EH6", "08:59:00", "1.0850").arrivals.back().payload;
  const std::size_t entry = kGroup + 3;
  EXPECT_EQ(Check(good), Defect::kNone);
  EXPECT_EQ(Check(Patched(good, kMessage, std::uint16_t{0})), Defect::kSizeTooSmall);
  EXPECT_EQ(Check(Patched(good, kMessage, std::uint16_t{999})), Defect::kMessagePastPacket);
  EXPECT_EQ(Check(Patched(good, kMessage + 2, std::uint16_t{999})), Defect::kBlockPastMessage);
  EXPECT_EQ(Check(Patched(good, kMessage + 2, std::uint16_t{8})), Defect::kBlockTooShort);
  EXPECT_EQ(Check(Patched(good, kMessage + 6, std::uint16_t{2})), Defect::kOtherSchema);
  EXPECT_EQ(Check(Patched(good, kMessage + 8, std::uint16_t{4})), Defect::kVersionTooOld);
  EXPECT_EQ(Check(Patched(good, kMessage + 10, ~std::uint64_t{0})), Defect::kImpossibleTime);
  EXPECT_EQ(Check(Patched(good, 4, std::uint64_t{1})), Defect::kImpossibleTime);
  EXPECT_EQ(Check(Patched(good, kGroup + 2, std::uint8_t{200})), Defect::kGroupPastMessage);
  EXPECT_EQ(Check(Patched(good, good.size() - 1, std::uint8_t{1})), Defect::kGroupPastMessage);
  EXPECT_EQ(Check(Patched(good, kGroup, std::uint16_t{0})), Defect::kEntryTooShort);
  EXPECT_EQ(Check(Patched(good, entry, kNoPrice)), Defect::kImpossibleTrade);
  EXPECT_EQ(Check(Patched(good, entry + 8, std::int32_t{-1})), Defect::kImpossibleTrade);
}

TEST(CheckPacket, RefusesAPacketCutAnywhere) {
  for (const sim::Arrival& arrival : Morning().arrivals) {
    for (auto end = arrival.payload.begin(); end != arrival.payload.end(); ++end) {
      EXPECT_NE(Check({arrival.payload.begin(), end}), Defect::kNone);
    }
  }
}

TEST(Feed, UsesNothingOfAPacketWhoseLastMessageIsDamaged) {
  Script script = Morning();
  sim::Arrival& trades = script.arrivals.at(6);
  const sim::Arrival whole = trades;
  trades.payload += Patched(script.Encode().Heartbeat(), 0, std::uint16_t{0});
  const PlayResult alone = script.Play();
  EXPECT_EQ(alone["6EH6"].trades, 12);
  EXPECT_NE(alone["6EH6"].status, Status::kFinal);
  EXPECT_EQ(alone.counters.malformed, 1U);
  EXPECT_EQ(alone.counters.lost, 1U);

  script.arrivals.insert(script.arrivals.begin() + 7, OnLineB(whole));
  EXPECT_EQ(script.Play().Brief("6EH6"), "final 1 1.0852");
}

// Run under the sanitizers, this also shows that nothing is read out of bounds.
TEST(Feed, AccountsForEveryFrameWhateverBytesAreChanged) {
  const Script script = Morning();
  Random random(1);
  std::uint64_t malformed = 0;
  for (int run = 0; run < 300; ++run) {
    auto arrivals = script.arrivals;
    for (int changes = 0; changes < 4; ++changes) {
      sim::Buffer& payload = arrivals[random.Between<std::size_t>(0, arrivals.size() - 1)].payload;
      payload[random.Between<std::size_t>(0, std::min<std::size_t>(payload.size() - 1, 130))] =
          static_cast<std::byte>(random.Between(0, 255));
    }
    const PlayResult played = Play(arrivals);
    EXPECT_EQ(played.counters.frames, arrivals.size());
    malformed += played.counters.malformed;
  }
  EXPECT_GT(malformed, 100U);
}

TEST(Feed, IdentifiesFeedsThatShareAPortByTheirContent) {
  Script script = Morning();
  const Endpoint loop = sim::EndpointOf(FeedKind::kDefinition, Line::kA);
  const Timestamp late = script.At("12:00:00");
  const sim::Buffer definition = script.Encode().Define({.id = SecurityId{5}, .symbol = "ESH6"}, 1);
  script.arrivals.insert(script.arrivals.begin() + 5,
                         {{late, loop, sim::MakePacket(6, late, script.Encode().Heartbeat())},
                          {late, loop, sim::MakePacket(7, late, definition)},
                          {late, {0x7f00'0001, 53}, sim::Buffer(40)}});
  const PlayResult played = script.Play();
  EXPECT_EQ(played.Brief("6EH6"), "final 1 1.0852");
  EXPECT_EQ(played.counters.definition, 2U);
  EXPECT_EQ(played.counters.not_mdp, 1U);
  EXPECT_EQ(played.counters.malformed, 0U);
}

TEST(Feed, KeepsChannelsApart) {
  Script other("2026-03-06", sim::Encoder(), 320);
  other.Open({"6JH6"})
      .Trades("6JH6", "08:59:10", 20, "0.006675")
      .Trade("6JH6", "08:59:20", "0.006675")
      .Lose()
      .Pass();
  auto arrivals = Morning().arrivals;
  arrivals.insert(arrivals.end(), other.arrivals.begin(), other.arrivals.end());
  std::stable_sort(arrivals.begin(), arrivals.end(),
                   [](const auto& left, const auto& right) { return left.time < right.time; });
  const PlayResult played = Play(arrivals);
  EXPECT_EQ(played.Brief("6EH6"), "final 1 1.0852");
  EXPECT_EQ(played.Brief("6JH6"), "incomplete 1 0.006675");
}

TEST(Feed, CountsATradeOnceWhenTwoUnusualPortsCarryIt) {
  std::vector<sim::Arrival> arrivals;
  for (sim::Arrival arrival : Morning().arrivals) {
    for (const int port : {5'001, 5'002}) {
      arrival.destination.port = static_cast<std::uint16_t>(port);
      arrivals.push_back(arrival);
    }
  }
  EXPECT_EQ(Play(arrivals)["6EH6"].trades, 20);
}

TEST(Feed, FollowsASecurityIdThatIsReused) {
  Script script;
  script.Open({"6EH6"}).Trade("6EH6", "08:58:10", "1.0000");
  const sim::Tag tag = script.Tag("6EH6");
  script.Send(script.At("08:58:20"), script.Encode().Define({.id = tag.id,
                                                             .symbol = "6BH6",
                                                             .tick = Script::Wire("0.0001"),
                                                             .display_factor = {100'000}},
                                                            std::nullopt));
  const PlayResult played = script.Trades("6EH6", "08:59:10", 20, "1.2900").Pass().Play();
  EXPECT_EQ(played.Brief("6BH6"), "final 1 1.2900");
  EXPECT_EQ(played["6EH6"].trades, 0);
}

TEST(Feed, FollowsAnInstrumentToTheChannelThatReallyCarriesIt) {
  auto arrivals = Script("2026-03-06", sim::Encoder(), 320)
                      .Reset("08:57:00")
                      .Pass("08:57:30")
                      .Pass("08:57:40")
                      .arrivals;
  const Script script = Script().Reset().Trades("6ZH6", "08:59:10", 25, "0.06").Pass();
  arrivals.insert(arrivals.end(), script.arrivals.begin(), script.arrivals.end());
  const Instrument stale{SecurityId{31'400}, Symbol("6ZH6"),     {},
                         Number("0.0001"),   Number("0.000025"), ChannelId{320}};
  EXPECT_EQ(Play(arrivals, {.known = {stale}}).Brief("6ZH6"), "final 1 0.060000");
}

}  // namespace
}  // namespace fxfix::test
