#include <cstring>

#include "tests/support/script.hpp"

namespace fxfix::test {
namespace {

using Arrivals = std::vector<sim::Arrival>;

// 25 trades, each in a packet of its own, `step_ms` apart and at different prices.
Script Busy(int step_ms = 1) {
  Script script;
  script.next_number = 5'000;
  script.Open({"6EH6"});
  for (int i = 0; i < 25; ++i) {
    script.Trade("6EH6",
                 fmt::format("08:59:{:02}.{:03}", 5 + i * step_ms / 1'000, i * step_ms % 1'000),
                 fmt::format("1.08{:02}", 2 * i), i + 1);
  }
  return script.Pass().Heartbeat("09:00:30");
}

constexpr std::string_view kRight = "1.083200000000";

Arrivals BothLines(const Arrivals& line_a) {
  Arrivals both;
  for (const sim::Arrival& arrival : line_a) both.insert(both.end(), {arrival, OnLineB(arrival)});
  return both;
}

Arrivals Without(Arrivals arrivals, std::size_t index) {
  arrivals.erase(arrivals.begin() + static_cast<std::ptrdiff_t>(index));
  return arrivals;
}

void ExpectExact(const PlayResult& played) {
  EXPECT_EQ(played["6EH6"].status, Status::kFinal) << played.Notes("6EH6");
  EXPECT_EQ(Text(played["6EH6"].unrounded), kRight);
}

void ExpectExactOrNotFinal(const PlayResult& played) {
  for (const Fixing& fixing : played.fixings) {
    EXPECT_TRUE(fixing.status != Status::kFinal || Text(fixing.unrounded) == kRight)
        << Text(fixing.unrounded);
  }
}

template <typename T>
void Shift(sim::Arrival& arrival, std::size_t at, T by) {
  const T value = Load<T>(&arrival.payload.at(at)) + by;
  std::memcpy(&arrival.payload.at(at), &value, sizeof value);
}

TEST(Arbitration, CountsEachPacketOnce) {
  const PlayResult played = Play(BothLines(Busy().arrivals));
  ExpectExact(played);
  EXPECT_EQ(played.counters.packets, 29U);
  EXPECT_EQ(played.counters.duplicates, 29U);
}

TEST(Arbitration, IsExactWhicheverOneFrameIsDroppedRepeatedOrOvertaken) {
  for (const int step_ms : {1, 2'000}) {
    const Arrivals both = BothLines(Busy(step_ms).arrivals);
    for (std::size_t i = 0; i < both.size(); ++i) {
      SCOPED_TRACE(i);
      ExpectExact(Play(Without(both, i)));
      Arrivals repeated = both;
      repeated.push_back(both[i]);
      ExpectExact(Play(repeated));
      Arrivals overtaken = Without(both, i ^ 1U);
      if (i / 2 * 2 + 1 < overtaken.size())
        std::swap(overtaken[i / 2 * 2], overtaken[i / 2 * 2 + 1]);
      ExpectExact(Play(overtaken));
    }
  }
}

TEST(Arbitration, NeverCallsFinalWhatALossOrACutHasChanged) {
  const Arrivals line = Busy().arrivals;
  for (std::size_t i = 0; i < line.size(); ++i) {
    SCOPED_TRACE(i);
    const auto at = line.begin() + static_cast<std::ptrdiff_t>(i);
    ExpectExactOrNotFinal(Play(Without(line, i)));
    ExpectExactOrNotFinal(Play({line.begin(), at}));
    ExpectExactOrNotFinal(
        Play({at, line.end()},
             {.known = {
                  {SecurityId{31'400}, Symbol("6EH6"), {}, Number("0.0001"), Number("0.00005")}}}));
  }
}

TEST(Arbitration, SaysHowManyPacketsBothLinesLost) {
  const PlayResult played = Play(BothLines(Without(Without(Busy().arrivals, 10), 10)));
  EXPECT_EQ(played["6EH6"].status, Status::kIncomplete);
  EXPECT_EQ(played.Notes("6EH6"), "2 packets lost on every line during the window");
  EXPECT_EQ(played.counters.lost, 2U);
}

TEST(Arbitration, HoldsAGapOpenOnlySoLong) {
  const Arrivals line = Busy(10).arrivals;
  const auto with_copy_after = [&](std::ptrdiff_t packets, Duration hold) {
    Arrivals arrivals = Without(line, 5);
    arrivals.insert(arrivals.begin() + 5 + packets, OnLineB(line[5]));
    return Play(arrivals, {.path = {.feed = {.gap_hold = hold}}});
  };
  ExpectExact(with_copy_after(5, kDefaultGapHold));
  const PlayResult late = with_copy_after(9, kDefaultGapHold);
  EXPECT_EQ(late["6EH6"].status, Status::kIncomplete);
  EXPECT_EQ(late.counters.late, 1U);
  ExpectExact(with_copy_after(9, 2 * kDefaultGapHold));
}

TEST(Arbitration, GivesUpAGapWhenItsBufferFills) {
  const Arrivals line = Busy().arrivals;
  Arrivals arrivals = Without(line, 5);
  arrivals.insert(arrivals.begin() + 20, OnLineB(line[5]));
  ExpectExact(Play(arrivals));
  EXPECT_EQ(Play(arrivals, {.path = {.feed = {.held_packets = 8}}})["6EH6"].status,
            Status::kIncomplete);
}

TEST(Arbitration, IsUnaffectedByOneCorruptNumberOrTimeAnywhere) {
  constexpr std::int64_t kHour = 3'600'000'000'000;
  const std::vector<std::function<void(sim::Arrival&)>> damages{
      [](sim::Arrival& arrival) { Shift<std::uint32_t>(arrival, 0, 1'000'000); },
      [](sim::Arrival& arrival) { Shift<std::int32_t>(arrival, 0, -4'000); },
      [](sim::Arrival& arrival) { Shift(arrival, 4, kHour); },
      [](sim::Arrival& arrival) { Shift(arrival, 22, kHour); },
      [](sim::Arrival& arrival) { Shift(arrival, 22, -kHour); },
      [](sim::Arrival& arrival) {
        Shift(arrival, 4, 9'000 * kHour), Shift(arrival, 22, 9'000 * kHour);
      },
      [](sim::Arrival& arrival) { Shift(arrival, 4, -kHour), Shift(arrival, 22, -kHour); },
  };
  for (const int step_ms : {1, 2'000}) {
    const Arrivals line = Busy(step_ms).arrivals;
    for (std::size_t damage = 0; damage < damages.size(); ++damage) {
      for (std::size_t i = 2; i + 1 < line.size(); i += i < 5 || i > 23 ? 1 : 6) {
        SCOPED_TRACE(fmt::format("step {}, damage {}, packet {}", step_ms, damage, i));
        Arrivals both = BothLines(line);
        damages[damage](both[2 * i]);
        ExpectExact(Play(both));
        Arrivals alone = line;
        damages[damage](alone[i]);
        ExpectExactOrNotFinal(Play(alone));
        EXPECT_GE(Play(alone)["6EH6"].trades, 24);
      }
    }
  }
}

TEST(Arbitration, DoesNotEndAWindowOnACorruptTimeInTheLastPacket) {
  constexpr std::int64_t kMinute = 60'000'000'000;
  const auto ending = [](std::int64_t sent_by, std::int64_t event_by) {
    Arrivals cut = Busy().arrivals;
    cut.resize(cut.size() - 4);
    Shift(cut.back(), 4, sent_by);
    Shift(cut.back(), 22, event_by);
    return Play(cut);
  };
  for (const PlayResult& played :
       {ending(kMinute, 0), ending(60 * kMinute, 0), ending(60 * kMinute, 60 * kMinute)}) {
    EXPECT_EQ(played["6EH6"].status, Status::kIncomplete);
    EXPECT_HAS(played.Notes("6EH6"), "does not prove the window's end");
  }
  EXPECT_EQ(ending(kMinute, 0)["6EH6"].trades, 23);

  const auto after_heartbeat = [](std::string_view time) {
    Script script;
    script.Open({"6EH6"}).Trades("6EH6", "08:59:40", 20, "1.0850").Heartbeat(time);
    return script.Play()["6EH6"].status;
  };
  EXPECT_EQ(after_heartbeat("09:00:10"), Status::kFinal);
  EXPECT_EQ(after_heartbeat("09:30:00"), Status::kIncomplete);
}

TEST(Arbitration, FollowsTheWeeklyRestartOfTheNumbers) {
  Script script = Busy();
  script.next_number = 1;
  script.On("2026-03-09").Reset().Trades("6EH6", "08:59:10", 20, "1.1000").Pass();
  const PlayResult played = Play(BothLines(script.arrivals));
  ASSERT_EQ(played.fixings.size(), 2U);
  ExpectExact(played);
  EXPECT_EQ(played.fixings[1].status, Status::kFinal);
  EXPECT_EQ(FormatUtc(played.fixings[1].window.end), "2026-03-09T14:00:00Z");
  EXPECT_EQ(played.counters.lost, 0U);
}

TEST(Arbitration, IsIncompleteAfterARestartInsideTheWindow) {
  Script script;
  script.Open({"6EH6"}).Trades("6EH6", "08:59:10", 20, "1.1000").Pass("08:59:11").next_number = 1;
  const PlayResult played = script.Pass("08:59:12").Pass().Play();
  EXPECT_EQ(played.Brief("6EH6"), "incomplete 1 1.1000");
  EXPECT_HAS(played.Notes("6EH6"), "restarted");
}

TEST(RptSeq, ClearsAnInstrumentThatAHoleDidNotTouchEvenAfterTheWindow) {
  Script script;
  script.Open({"6EH6", "6BH6", "6CH6"})
      .Quote("6BH6", "08:58:30", "1.2000", "1.2002")
      .Quote("6CH6", "08:58:30", "0.7000", "0.7002");
  script.Trades("6EH6", "08:59:10", 20, "1.1000")
      .Trade("6EH6", "08:59:20", "1.1000")
      .Lose()
      .Trade("6EH6", "08:59:30", "1.1000");
  const PlayResult played = script.Pass().Quote("6BH6", "09:00:40", "1.3000", "1.3002").Play();
  EXPECT_EQ(played.Brief("6EH6"), "incomplete 1 1.1000");
  EXPECT_EQ(played.Brief("6BH6"), "final 2 1.2001");
  EXPECT_EQ(played.Brief("6CH6"), "incomplete 2 0.7001") << "never heard of again";
}

TEST(RptSeq, MakesTheBookUnknownAfterAnEarlierHoleButLeavesTheTradesComplete) {
  Script script;
  script.Open({"6EH6", "6BH6"})
      .Quote("6BH6", "08:58:10", "1.2000", "1.2002")
      .Quote("6BH6", "08:58:20", "1.2500", "1.2502")
      .Lose();
  script.Trade("6EH6", "08:58:21", "1.1000").Lose().Pass("08:58:30");
  const PlayResult played = script.Trades("6EH6", "08:59:10", 20, "1.1000")
                                .Trade("6BH6", "08:59:20", "1.2500")
                                .Pass()
                                .Play();
  EXPECT_EQ(played.Brief("6EH6"), "final 1 1.1000");
  EXPECT_EQ(played.Brief("6BH6"), "incomplete 2 1.2001");
}

TEST(RptSeq, ShowsALossThatThePacketNumbersHide) {
  Script script;
  --script.Open({"6EH6"})
        .Trades("6EH6", "08:59:10", 20, "1.1000")
        .Trade("6EH6", "08:59:20", "1.1000")
        .Lose()
        .next_number;
  const PlayResult played = script.Trade("6EH6", "08:59:30", "1.1000").Pass().Play();
  EXPECT_EQ(played.Brief("6EH6"), "incomplete 1 1.1000");
  EXPECT_HAS(played.Notes("6EH6"), "RptSeq jumps");
}

TEST(Resent, MessagesDoNotDateAHoleOrTheStartOfTheInput) {
  const auto resend = [](Script& script, std::string_view at) -> Script& {
    return script.Send(script.At(at), script.Encode().SessionStatistics(
                                          {script.At("08:58:00"), sim::kRecovery}, {}));
  };
  Script hole;
  resend(hole.Open({"6EH6"}).Trade("6EH6", "08:59:05", "1.2000").Lose(), "08:59:06");
  EXPECT_EQ(hole.Trades("6EH6", "08:59:10", 20, "1.1000").Pass().Play().Brief("6EH6"),
            "incomplete 1 1.1000");
  Script late;
  resend(late, "08:59:15").Define("6EH6").Trades("6EH6", "08:59:20", 20, "1.1000").Pass();
  EXPECT_EQ(late.Play().Brief("6EH6"), "incomplete 1 1.1000");
  Script after;
  resend(after.Open({"6EH6"}).Trades("6EH6", "08:59:20", 20, "1.1000").Pass(), "09:00:06");
  EXPECT_EQ(after.Trade("6EH6", "09:00:07", "1.2").Lose().Pass("09:00:08").Play().Brief("6EH6"),
            "final 1 1.1000");
}

TEST(Resent, TradesCountOnceEvenAfterAReset) {
  const auto resending = [](std::uint32_t id) {
    Script script;
    script.Open({"6EH6"})
        .Trades("6EH6", "08:59:05", 20, "1.1000")
        .Trade("6EH6", "08:59:10", "1.1000", 1, 7)
        .Reset("08:59:20");
    const sim::TradeEntry entry{
        .tag = script.Tag("6EH6"), .price = Script::Wire("1.1000"), .trade_id = id};
    return script
        .Send(script.At("08:59:21"),
              script.Encode().Trades({script.At("08:59:21"), sim::kRecovery}, {&entry, 1}))
        .Pass()
        .Play()["6EH6"];
  };
  EXPECT_EQ(resending(7).trades, 21);
  EXPECT_EQ(resending(7).status, Status::kFinal);
  EXPECT_EQ(resending(8).status, Status::kIncomplete);
}

TEST(RptSeq, OfOneClearsAnInstrumentFirstSeenAfterTheHole) {
  Script script;
  script.Reset().Pass("08:59:01").Lose().Trades("6EH6", "08:59:10", 20, "1.1000").Pass();
  EXPECT_EQ(
      script
          .Play(
              {.known =
                   {{SecurityId{31'400}, Symbol("6EH6"), {}, Number("0.0001"), Number("0.00005")}}})
          .Brief("6EH6"),
      "final 1 1.1000");
}

}  // namespace
}  // namespace fxfix::test
