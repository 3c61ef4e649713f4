// Packets whose bytes or times are wrong, although they are well formed.
#include "host/base/values/random.hpp"
#include "tests/support/script.hpp"

namespace fxfix::test {
namespace {

constexpr std::size_t kSendingTimeAt = 4;
constexpr std::size_t kTransactTimeAt = 22;
constexpr std::size_t kFirstPriceAt = 36;

// Packets 1 to 4 open the market. 6E then trades in packets 5 to 29, and 6B is quoted in packet 30.
Script TwoMarkets() {
  Script script;
  script.Open({"6EH6", "6BH6"}).Quote("6BH6", "08:58:30", "1.3000", "1.3002");
  for (std::uint32_t i = 0; i < 25; ++i)
    script.Trade("6EH6", fmt::format("08:59:{:02}", 2 * i + 1), i < 20 ? "1.0850" : "1.0860", 1, i);
  return script.Quote("6BH6", "08:59:54", "1.3010", "1.3012").Pass("09:00:05");
}

enum class Sums : std::uint8_t { kNone, kRight, kWrong };

std::vector<sim::Arrival> OnTwoLines(const Script& script, Sums on_a, Sums on_b) {
  std::vector<sim::Arrival> both;
  for (const sim::Arrival& arrival : script.arrivals) {
    for (auto [copy, sums] : {std::pair(arrival, on_a), std::pair(OnLineB(arrival), on_b)}) {
      if (sums != Sums::kNone)
        copy.checksum = sums == Sums::kRight ? sim::RightChecksumOf(copy) : 0xbeef;
      both.push_back(copy);
    }
  }
  return both;
}

sim::Arrival& CopyOf(std::vector<sim::Arrival>& both, std::size_t number, Line line) {
  return both.at(2 * (number - 1) + IndexOf(line));
}

void FlipPrice(sim::Arrival& arrival) { arrival.payload.at(kFirstPriceAt + 4) ^= std::byte{4}; }

void Delay(sim::Arrival& arrival, std::size_t at, Duration by) {
  const std::int64_t time = Load<std::int64_t>(&arrival.payload.at(at)) + by.count();
  std::memcpy(&arrival.payload.at(at), &time, sizeof time);
}

std::string CodesIn(const PlayResult& played, std::string_view symbol) {
  return Join(CodesOf(played[symbol].reasons), " ");
}

void ExpectBothFinal(const PlayResult& played) {
  EXPECT_EQ(played.Brief("6EH6"), "final 1 1.0852") << played.Notes("6EH6");
  EXPECT_EQ(Text(played["6EH6"].unrounded), "1.085200000000");
  EXPECT_EQ(played.Brief("6BH6"), "final 2 1.3002") << played.Notes("6BH6");
}

TEST(Checksums, AgreeWithThePlainSumAtEveryLength) {
  Random random(1);
  for (std::size_t size = 1; size < 200; ++size) {
    sim::Buffer bytes(16 + size);
    for (std::byte& byte : bytes) byte = static_cast<std::byte>(random.Between(0, 255));
    const Bytes summed = Bytes(bytes).last(size);
    const auto plain = __builtin_bswap16(static_cast<std::uint16_t>(~InternetChecksum(summed)));
    const ByteSums sums = SumBytes(summed);
    EXPECT_EQ(sums.words % 0xffff, plain % 0xffffU) << size;
    bytes.at(16 + random.Between<std::size_t>(0, size - 1)) ^= std::byte{1}
                                                               << random.Between(0U, 7U);
    EXPECT_NE(SumBytes(summed).fingerprint, sums.fingerprint) << size;
  }
}

TEST(Checksums, MakeACorruptCopyYieldToTheOtherLine) {
  for (const Line line : {Line::kA, Line::kB}) {
    auto both = OnTwoLines(TwoMarkets(), Sums::kRight, Sums::kRight);
    for (std::size_t number = 4; number <= 30; ++number) FlipPrice(CopyOf(both, number, line));
    const PlayResult played = Play(both);
    ExpectBothFinal(played);
    EXPECT_EQ(played.counters.malformed, 27U);
  }
}

TEST(Checksums, CountAPacketAsLostIfNoCopyPasses) {
  auto both = OnTwoLines(TwoMarkets(), Sums::kRight, Sums::kRight);
  FlipPrice(CopyOf(both, 9, Line::kA));
  FlipPrice(CopyOf(both, 9, Line::kB));
  EXPECT_EQ(CodesIn(Play(both), "6EH6"), "packets_lost");
}

TEST(Checksums, MayAllBeAbsentOrWrongOnEitherLine) {
  for (const Sums on_a : {Sums::kNone, Sums::kRight, Sums::kWrong}) {
    for (const Sums on_b : {Sums::kNone, Sums::kRight, Sums::kWrong}) {
      auto both = OnTwoLines(TwoMarkets(), on_a, on_b);
      CopyOf(both, 9, Line::kA).payload.clear();
      CopyOf(both, 12, Line::kB).payload.clear();
      ExpectBothFinal(Play(both));
    }
  }
}

TEST(Checksums, MayBeLeftToOffloadingInAnyPartOfTheInput) {
  auto both = OnTwoLines(TwoMarkets(), Sums::kRight, Sums::kRight);
  for (sim::Arrival& arrival : std::span(both).subspan(20, 20)) {
    // What a frame of zeros would need, but for its UDP header.
    const auto port = arrival.destination.port;
    const std::uint32_t rest =
        0xffffU -
        sim::RightChecksumOf({{}, arrival.destination, sim::Buffer(arrival.payload.size())});
    arrival.checksum = static_cast<std::uint16_t>(
        (rest + 0xffffU - 2U * port - (arrival.payload.size() + 8)) % 0xffffU);
  }
  const PlayResult played = Play(both);
  ExpectBothFinal(played);
  EXPECT_EQ(played.counters.malformed, 0U);
}

TEST(Checksums, AreNotTrustedForOnePassByChance) {
  auto both = OnTwoLines(TwoMarkets(), Sums::kWrong, Sums::kWrong);
  for (const Line line : {Line::kA, Line::kB})
    CopyOf(both, 9, line).checksum = sim::RightChecksumOf(CopyOf(both, 9, line));
  const std::vector twice{CopyOf(both, 9, Line::kA), CopyOf(both, 9, Line::kB)};
  both.insert(both.begin() + 18, twice.begin(), twice.end());
  CopyOf(both, 11, Line::kB).payload.clear();
  ExpectBothFinal(Play(both));
}

TEST(Checksums, DisputeAFailureThatCameBeforeAnyHadPassed) {
  Script script;
  script.Trades("6EH6", "08:59:00", 20, "1.0850").arrivals.front().checksum = 1;
  script.Pass("08:59:01").Pass("08:59:02").Pass("08:59:03").Pass();
  const PlayOptions defined{
      .known = {{SecurityId{31'400}, Symbol("6EH6"), {}, Number("0.0001"), Number("0.00005")}}};
  EXPECT_EQ(script.Play(defined).Brief("6EH6"), "final 1 1.0850");
  for (sim::Arrival& arrival : std::span(script.arrivals).subspan(1))
    arrival.checksum = sim::RightChecksumOf(arrival);
  EXPECT_EQ(CodesIn(script.Play(defined), "6EH6"), "disputed_packet");
}

TEST(Checksums, ShowACorruptPort) {
  auto both = OnTwoLines(TwoMarkets(), Sums::kRight, Sums::kRight);
  CopyOf(both, 9, Line::kA).destination.port ^= 1U;
  ExpectBothFinal(Play(both));
}

TEST(Checksums, AreTheNicsWhereItGivesAVerdict) {
  sim::Arrival arrival = TwoMarkets().arrivals.front();
  const auto verdict = [&](Checksum of_nic) {
    const sim::Buffer bytes = sim::FrameOf(arrival);
    return TryFindDatagram({.bytes = bytes, .checksum = of_nic})->checksum;
  };
  EXPECT_EQ(verdict(Checksum::kFailed), Checksum::kAbsent);
  arrival.checksum = 1;
  for (const Checksum of_nic : {Checksum::kPassed, Checksum::kFailed, Checksum::kUnverified})
    EXPECT_EQ(verdict(of_nic), of_nic);
}

TEST(Copies, ThatDifferForbidFinalOnlyWhereThePacketBears) {
  for (const Line line : {Line::kA, Line::kB}) {
    auto trade = OnTwoLines(TwoMarkets(), Sums::kNone, Sums::kNone);
    auto quote = trade;
    FlipPrice(CopyOf(trade, 9, line));
    const PlayResult played = Play(trade);
    EXPECT_EQ(played["6EH6"].status, Status::kIncomplete);
    EXPECT_HAS(played.Notes("6EH6"), "packet 9 may be corrupt");
    EXPECT_EQ(played.Brief("6BH6"), "final 2 1.3002");
    EXPECT_EQ(played.counters.differing, 1U);

    FlipPrice(CopyOf(quote, 30, line));
    EXPECT_EQ(Play(quote).Brief("6EH6"), "final 1 1.0852");
    EXPECT_HAS(Play(quote).Notes("6BH6"), "packet 30 may be corrupt");
  }
}

TEST(Copies, AreComparedAfterTheWindowAndDespiteRightChecksums) {
  auto both = OnTwoLines(TwoMarkets(), Sums::kRight, Sums::kRight);
  sim::Arrival late = CopyOf(both, 9, Line::kB);
  std::swap_ranges(&late.payload[kFirstPriceAt], &late.payload[kFirstPriceAt + 4],
                   &late.payload[kFirstPriceAt + 16]);
  ASSERT_EQ(sim::RightChecksumOf(late), late.checksum);
  both.push_back(late);
  EXPECT_EQ(CodesIn(Play(both), "6EH6"), "disputed_packet");
}

TEST(Copies, NeverLeaveAWrongFinalWhicheverBitIsFlipped) {
  const auto whole = OnTwoLines(TwoMarkets(), Sums::kNone, Sums::kNone);
  for (const std::size_t number : {4U, 29U, 30U}) {
    for (std::size_t bit = 0;
         bit < 8 * std::min<std::size_t>(whole[2 * number - 2].payload.size(), 66); bit += 3) {
      auto both = whole;
      CopyOf(both, number, Line::kA).payload[bit / 8] ^= std::byte{1} << bit % 8;
      for (const Fixing& fixing : Play(both).fixings) {
        if (fixing.status != Status::kFinal) continue;
        EXPECT_EQ(Text(fixing.unrounded), fixing.tier == 1 ? "1.085200000000" : "1.300200000000")
            << number << " " << bit;
      }
    }
  }
}

TEST(Copies, OfASnapshotThatDifferAreBothDisbelieved) {
  const auto with_second = [](std::string_view bid) {
    Script script;
    script.next_number = 100;
    script.Define("6BH6").Pass("08:58:00").Pass("08:58:01").Pass("08:58:02");
    script.Add(script.Snapshot("6BH6", "1.3000", "1.3004"));
    sim::Arrival second = script.Snapshot("6BH6", bid, "1.3004");
    second.destination = sim::EndpointOf(FeedKind::kSnapshot, Line::kB);
    return script.Add(second).Pass().Play()["6BH6"].status;
  };
  EXPECT_EQ(with_second("1.3000"), Status::kFinal);
  EXPECT_NE(with_second("1.3002"), Status::kFinal);
}

TEST(Copies, OfASettlementThatDifferLeaveItUndecided) {
  Script script = TwoMarkets();
  script.Statistic("6EH6", "14:01:00", sim::EntryType::kSettlement, "1.0850", 1).Pass("14:01:01");
  auto both = OnTwoLines(script, Sums::kNone, Sums::kNone);
  EXPECT_TRUE(Play(both).settlements.at(0).is_final);
  FlipPrice(CopyOf(both, 32, Line::kA));
  EXPECT_FALSE(Play(both).settlements.at(0).is_final);
}

TEST(Copies, OfADefinitionThatDifferCountUntilTheNextOne) {
  const auto played = [](bool is_defined_again) {
    Script script;
    script.Open({"6EH6"}, "02:00:00").Pass("02:00:01").Pass("08:58:00");
    if (is_defined_again) script.Define("6EH6");
    auto both = OnTwoLines(script.Trades("6EH6", "08:59:10", 20, "1.0850").Pass(), Sums::kNone,
                           Sums::kNone);
    CopyOf(both, 2, Line::kB).payload.at(22 + wire::definition::kGroup.offset) ^= std::byte{1};
    return CodesIn(Play(both), "6EH6");
  };
  EXPECT_EQ(played(false), "disputed_packet");
  EXPECT_EQ(played(true), "");
}

TEST(Copies, OfAHeartbeatThatDifferEndAHoleAtTheLaterTime) {
  Script script;
  script.Open({"6EH6"})
      .Pass("08:58:20")
      .Trade("6EH6", "08:59:05", "1.2000")
      .Lose()
      .Heartbeat("08:59:06");
  auto both =
      OnTwoLines(script.Trades("6EH6", "08:59:10", 20, "1.0850").Pass(), Sums::kNone, Sums::kNone);
  Delay(CopyOf(both, 4, Line::kA), kSendingTimeAt, -std::chrono::seconds{34});
  EXPECT_EQ(CodesIn(Play(both), "6EH6"), "packets_lost");
}

TEST(Numbers, OfAHeartbeatThatDisplaceAQuoteLeaveTheBookUnknown) {
  Script script;
  script.Open({"6BH6"}).Quote("6BH6", "08:58:30", "1.3000", "1.3002").Pass("08:59:29.9");
  script.Send(kMinTime, script.Encode().Heartbeat());
  --script.next_number;
  script.Quote("6BH6", "08:59:30", "1.3100", "1.3102").Pass("08:59:31").Pass("08:59:32").Pass();
  EXPECT_EQ(script.Play()["6BH6"].status, Status::kIncomplete);
}

TEST(Numbers, DoNotLetALaterPacketFillAGap) {
  Script quick;
  quick.Open({"6EH6"});
  for (std::uint32_t i = 0; i < 25; ++i)
    quick.Trade("6EH6", fmt::format("08:59:05.{:03}", i), i < 20 ? "1.0850" : "1.0860", 1, i);
  std::vector<sim::Arrival> line = quick.Pass().arrivals;
  const sim::Arrival slow = line.at(9);
  sim::Arrival misnumbered = line.at(24);
  std::copy_n(slow.payload.begin(), 4, misnumbered.payload.begin());
  line.insert(line.begin() + 25, {OnLineB(misnumbered), OnLineB(slow)});
  line.erase(line.begin() + 9);
  const PlayResult played = Play(line);
  EXPECT_EQ(played.Brief("6EH6"), "final 1 1.0852") << played.Notes("6EH6");
  EXPECT_EQ(played.counters.stray, 1U);
}

// Inserts heartbeats after the tenth trade, each that much further ahead.
std::vector<sim::Arrival> WithWrongHeartbeats(int count, Duration first, Duration step) {
  Script script;
  script.Open({"6EH6", "6BH6"}).Quote("6BH6", "08:58:30", "1.3001", "1.3003");
  for (std::uint32_t i = 0; i < 25; ++i) {
    script.Trade("6EH6", fmt::format("08:59:58.{:02}", 4 * i), i < 20 ? "1.0850" : "1.0860", 1, i);
    for (int k = 0; i == 20 && k < count; ++k) {
      script.Send(kMinTime, script.Encode().Heartbeat());
      Delay(script.arrivals.back(), kSendingTimeAt, first + k * step);
    }
  }
  return OnTwoLines(script.Pass("09:00:05"), Sums::kRight, Sums::kRight);
}

TEST(Heartbeats, WithWrongTimesDoNotCloseAWindow) {
  using namespace std::chrono_literals;
  for (const Duration error : std::initializer_list<Duration>{450ms, 900ms, 3s, 1min, 1h, 48h}) {
    for (const int count : {1, 2, 4}) {
      SCOPED_TRACE(fmt::format("{} of them, by {} ns", count, error.count()));
      for (const Duration step : {Duration{}, error}) {
        const PlayResult played = Play(WithWrongHeartbeats(count, error, step));
        ExpectBothFinal(played);
        EXPECT_EQ(played.counters.lost, 0U);
      }
    }
  }
}

TEST(Heartbeats, ThatDoCloseAWindowTooEarlyLeaveNoFinalStanding) {
  const auto whole = WithWrongHeartbeats(8, std::chrono::minutes{1}, {});
  // However few of the later trades there are, and so whether they are used or dropped.
  for (std::size_t lacking = 0; lacking <= 4; ++lacking) {
    auto both = whole;
    both.resize(both.size() - 2 * lacking);
    EXPECT_EQ(Play(both)["6EH6"].status, Status::kIncomplete) << lacking;
  }
}

TEST(Heartbeats, CannotEndAnInputWithAnImplausibleJump) {
  auto both = WithWrongHeartbeats(2, std::chrono::hours{1}, {});
  both.resize(both.size() - 10);
  EXPECT_EQ(CodesIn(Play(both), "6EH6"), "end_unproven");
}

TEST(DroppedTrades, RetractAFinalUnlessAnotherCopyCounted) {
  Script script = TwoMarkets();
  script.Pass("09:00:06").Pass("09:00:07");
  sim::Arrival copy = script.arrivals.at(8);
  copy.payload.at(2) ^= std::byte{1};
  Script repeated = script;
  ExpectBothFinal(repeated.Add(copy).Pass("09:00:08").Pass("09:00:09").Play());

  script.Trade("6EH6", "09:00:07.5", "1.0900", 9, 99);
  Delay(script.arrivals.back(), kTransactTimeAt, -std::chrono::seconds{10});
  const PlayResult played = script.Pass("09:00:08").Pass("09:00:09").Play();
  EXPECT_EQ(played["6EH6"].status, Status::kIncomplete);
  EXPECT_EQ(CodesIn(played, "6EH6"), "dropped_trade");
}

TEST(Statistics, MayBeStampedLongBeforeTheyAreSent) {
  for (const std::string_view calculated : {"09:00:00", "08:59:59.9"}) {
    Script script = TwoMarkets();
    script.Quote("6EH6", "09:00:19", "1.0850", "1.0852");
    const sim::StatisticEntry entry{script.Tag("6EH6"), sim::EntryType::kFixing,
                                    Script::Wire("1.0852"), Day("2026-03-06")};
    script.Send(script.At("09:00:20"),
                script.Encode().DailyStatistics({script.At(calculated)}, {&entry, 1}));
    const PlayResult played = script.Quote("6EH6", "09:00:21", "1.0851", "1.0852").Play();
    ExpectBothFinal(played);
    EXPECT_EQ(Text(played["6EH6"].published), "1.0852");
    EXPECT_EQ(played.counters.stray + played.counters.lost, 0U);
  }
}

TEST(Statistics, DoNotEndAHoleAtTheTimeOfTheirCalculation) {
  Script script;
  script.Open({"6EH6"})
      .Trade("6EH6", "08:58:59", "1.0850")
      .Trade("6EH6", "08:59:00.1", "1.2000")
      .Lose();
  script.Send(script.At("08:59:00.2"),
              script.Encode().SessionStatistics({script.At("08:58:59.5")}, {}));
  EXPECT_EQ(CodesIn(script.Trades("6EH6", "08:59:10", 20, "1.0850").Pass().Play(), "6EH6"),
            "packets_lost");
}

}  // namespace
}  // namespace fxfix::test
