// Halts, the pre-open, channel resets, settlements and definitions on the wrong scale.
#include "tests/support/script.hpp"

namespace fxfix::test {
namespace {

Script& SetStatus(Script& script, std::string_view time, std::uint8_t status,
                  const std::string& group = "6E") {
  return script.Send(script.At(time),
                     script.Encode().Status({script.At(time)}, group, std::nullopt, status));
}

Script QuotedEuro() {
  Script script;
  return script.Open({"6EH6"}, "08:50:00").Quote("6EH6", "08:58:10", "1.0770", "1.0772");
}

TEST(MarketState, IsNotedWhereverItOverlapsTheWindow) {
  Script before = QuotedEuro();
  const PlayResult halted = SetStatus(before, "08:58:40", sim::kTradingHalt).Pass().Play();
  EXPECT_EQ(halted.Brief("6EH6"), "final 2 1.0771");
  EXPECT_EQ(halted.Notes("6EH6"), "trading was halted at 08:58:40");

  Script into = QuotedEuro();
  SetStatus(SetStatus(into, "08:58:40", sim::kPreOpen), "08:59:10", sim::kReadyToTrade);
  EXPECT_EQ(into.Pass().Play().Notes("6EH6"), "the market was in pre-open or closed from 08:58:40");

  Script outside = QuotedEuro();
  SetStatus(SetStatus(outside, "08:58:40", sim::kTradingHalt), "08:59:00", sim::kReadyToTrade);
  SetStatus(SetStatus(outside, "08:59:10", sim::kTradingHalt, "6B"), "09:00:00", sim::kTradingHalt);
  EXPECT_EQ(outside.Pass("09:00:01").Play().Notes("6EH6"), "");
}

TEST(MarketState, OfALegIsNotedOnItsCross) {
  Script script;
  script.Open({"6EH6", "6BH6", "RPH6"})
      .Quote("6EH6", "08:58:10", "1.0770", "1.0772")
      .Quote("6BH6", "08:58:10", "1.3", "1.3002");
  const PlayResult played = SetStatus(script, "08:58:40", sim::kTradingHalt).Pass().Play();
  EXPECT_EQ(played["RPH6"].status, Status::kFinal);
  EXPECT_EQ(played.Notes("RPH6"), "its leg 6EH6: trading was halted at 08:58:40");
}

TEST(MarketState, ReachesAnInstrumentWhoseDefinitionNamesNoGroup) {
  Script script;
  SetStatus(script.Reset(), "08:58:05", sim::kTradingHalt)
      .Quote("6EH6", "08:58:10", "1.0770", "1.0772")
      .Pass();
  const Instrument from_file{
      SecurityId{31'400}, Symbol("6EH6"), {}, Number("0.0001"), Number("0.00005")};
  EXPECT_HAS(script.Play({.known = {from_file}}).Notes("6EH6"), "halted");
}

TEST(MarketState, ReachesAnInstrumentThatIsDefinedLater) {
  Script script;
  SetStatus(script.Reset(), "08:58:05", sim::kTradingHalt)
      .Define("6EH6")
      .Quote("6EH6", "08:58:10", "1.0770", "1.0772");
  EXPECT_EQ(script.Pass().Play().Notes("6EH6"), "trading was halted at 08:58:05");
}

TEST(MarketState, ComesFromASnapshotAfterALateJoin) {
  Script script;
  script.next_number = 100;
  script.Define("6EH6").Pass("08:58:00").Pass("08:58:01").Pass("08:58:02");
  sim::Arrival snapshot = script.Snapshot("6EH6", "1.0770", "1.0772");
  snapshot.payload.at(22 + wire::snapshot::kTradingStatus.offset) = std::byte{sim::kTradingHalt};
  EXPECT_HAS(script.Add(snapshot).Pass().Play().Notes("6EH6"), "halted");
}

TEST(MarketState, NotesAResetThatBearsOnAMidpoint) {
  const auto notes = [](std::string_view reset, std::string_view rebuilt) {
    return QuotedEuro()
        .Reset(reset)
        .Quote("6EH6", rebuilt, "1.0770", "1.0772")
        .Pass("09:04:10")
        .Pass("09:04:11")
        .Play()
        .Notes("6EH6");
  };
  EXPECT_EQ(notes("08:59:20", "08:59:21"), "the exchange reset the order book at 08:59:20");
  EXPECT_HAS(notes("08:58:30", "08:59:45"), "reset");
  EXPECT_HAS(notes("08:58:59", "09:04:00"), "reset");
  EXPECT_HAS(notes("09:00:03", "09:00:04"), "reset");
  EXPECT_EQ(notes("08:58:50", "08:58:51"), "");
  EXPECT_EQ(notes("09:03:00", "09:03:01"), "");
  EXPECT_EQ(QuotedEuro()
                .Trades("6EH6", "08:59:10", 20, "1.0850")
                .Reset("08:59:20")
                .Pass()
                .Play()
                .Notes("6EH6"),
            "");
}

TEST(Settlements, AtTheClearingTickOutrankThoseAtTheTradingTick) {
  constexpr std::uint8_t kFinal = 1;
  constexpr std::uint8_t kRounded = 4;
  const auto settled = [](std::uint8_t first, std::uint8_t second) {
    Script script = QuotedEuro();
    script.Pass().Statistic("6EH6", "14:01:00", sim::EntryType::kSettlement, "1.08497", first);
    script.Statistic("6EH6", "14:01:01", sim::EntryType::kSettlement, "1.08500", second);
    return script.Play().settlements.at(0).price.ToString();
  };
  EXPECT_EQ(settled(kFinal, kFinal | kRounded), "1.08497");
  EXPECT_EQ(settled(kFinal | kRounded, kFinal), "1.08500");
  EXPECT_EQ(settled(0, kFinal | kRounded), "1.08500");
  EXPECT_EQ(settled(kFinal, kFinal), "1.08500");
}

TEST(Scale, OfADefinitionMustFitTheRulebook) {
  const auto with = [](std::string_view factor, std::string_view tick) {
    Script script;
    script.Reset().Trades("6EH6", "08:59:10", 20, "1.0852").Pass();
    const PlayResult played = script.Play(
        {.known = {{SecurityId{31'400}, Symbol("6EH6"), {}, Number(factor), Number(tick)}}});
    return played.Brief("6EH6") + ": " + played.Notes("6EH6");
  };
  EXPECT_EQ(with("1", "0.00005"),
            "unavailable 1 none: its definition contradicts the rulebook: its display factor of 1 "
            "gives a price of 10852, and EUR/USD is near 1.1");
  EXPECT_HAS(with("0.00001", "0.00005"), "gives a price of 0.1085");
  EXPECT_HAS(with("0.0002", "0.00005"), "is no power of ten");
  EXPECT_HAS(with("0.0001", "25"), "its tick is 25, and that of 6E is 0.00005");
  EXPECT_HAS(with("0.0001", "0.0005"), "unavailable");
  EXPECT_HAS(with("0.0001", "0.0001"), "final 1 1.0852");
}

}  // namespace
}  // namespace fxfix::test
