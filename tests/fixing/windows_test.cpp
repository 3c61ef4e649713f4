#include "tests/support/script.hpp"

namespace fxfix::test {
namespace {

using sim::Action;

Script Twenty() { return Script().Open({"6EH6"}).Trades("6EH6", "08:59:05", 20, "1.0000"); }

std::string Symbols(const PlayResult& played) {
  std::string text;
  for (const Fixing& fixing : played.fixings)
    text +=
        fmt::format("{} {}; ", fixing.symbol.View(), FormatUtc(fixing.window.end).substr(5, 11));
  return text;
}

Script Edges() {
  Script script;
  script.Open({"6EH6"})
      .Trade("6EH6", "08:58:59.999999999", "1.0000", 1)
      .Trade("6EH6", "08:59:00", "1.0000", 2);
  return script.Trade("6EH6", "08:59:59.999999999", "1.0000", 4)
      .Trade("6EH6", "09:00:00", "1.0000", 8)
      .Pass("09:00:01");
}

TEST(Window, HoldsItsFirstNanosecondAndNotItsEnd) {
  EXPECT_EQ(Edges().Play()["6EH6"].volume, 2 + 4);
  EXPECT_EQ(Edges().Play({.engine = {*TryParseName<EngineKind>(KernelIfBuilt())}})["6EH6"].volume,
            2 + 4);
}

TEST(Window, FollowsTheRulebooksAssumptions) {
  const auto volume = [](std::string_view toml) {
    const Rulebook rules = Amended(toml);
    return Edges().Play({&rules})["6EH6"].volume;
  };
  EXPECT_EQ(volume("assumptions.window_includes = 'end'"), 4 + 8);
  EXPECT_EQ(volume("assumptions.window_includes = 'both'"), 2 + 4 + 8);
  EXPECT_EQ(volume("assumptions.clock = 'sending-time'"), 1 + 2);
}

TEST(Window, CountsTradesWithoutAnAggressorUnlessToldNotTo) {
  Script script = Twenty();
  const sim::TradeEntry implied{.tag = script.Tag("6EH6"),
                                .price = Script::Wire("1.0000"),
                                .size = 5,
                                .orders = 0,
                                .aggressor = sim::Aggressor::kNone};
  script.Send(script.At("08:59:10"), script.Encode().Trades({script.At("08:59:10")}, {&implied, 1}))
      .Pass();
  EXPECT_EQ(script.Play()["6EH6"].volume, 25);
  const Rulebook rules = Amended("assumptions.trades_without_aggressor = false");
  EXPECT_EQ(script.Play({&rules})["6EH6"].volume, 20);
}

TEST(Window, IsProvedOverByAnEventAtItsEndOrAHeartbeatASecondLater) {
  EXPECT_EQ(Twenty().Pass("09:00:00").Play().Brief("6EH6"), "final 1 1.0000");
  EXPECT_EQ(Twenty().Pass("08:59:59.999999999").Play().Brief("6EH6"), "incomplete 1 1.0000");
  EXPECT_EQ(Twenty().Heartbeat("09:00:01").Play().Brief("6EH6"), "final 1 1.0000");
  EXPECT_EQ(Twenty().Heartbeat("09:00:00.999999999").Play().Brief("6EH6"), "incomplete 1 1.0000");
  EXPECT_EQ(Twenty().Play().Notes("6EH6"),
            "the input stops at 08:59:05, and does not prove the window's end");
}

TEST(Window, NeedsTheInputToBeginByItsStart) {
  const auto begun = [](std::string_view time, std::uint32_t number) {
    Script script;
    script.next_number = number;
    return script.Send(script.At(time), script.Encode().Book({script.At(time)}, {}))
        .Define("6EH6")
        .Trades("6EH6", "08:59:05", 20, "1.0000")
        .Pass()
        .Play()["6EH6"]
        .status;
  };
  EXPECT_EQ(begun("08:58:59.999999999", 700), Status::kFinal);
  EXPECT_EQ(begun("08:59:00", 1), Status::kFinal);
  EXPECT_EQ(begun("08:59:00", 700), Status::kIncomplete)
      << "the packet before may have held the same instant";
  EXPECT_EQ(begun("08:59:00.000000001", 1), Status::kIncomplete);
}

TEST(Window, TakesAHeartbeatBeforeTheFirstEventAsItsBeginning) {
  EXPECT_EQ(Script()
                .Heartbeat("08:58:50")
                .Define("6EH6")
                .Trades("6EH6", "08:59:05", 20, "1.0000")
                .Pass()
                .Play()
                .Brief("6EH6"),
            "final 1 1.0000");
}

TEST(Window, IsUntouchedByALossThatLiesWhollyAfterIt) {
  EXPECT_EQ(Twenty()
                .Pass()
                .Trade("6EH6", "09:00:01", "2.0000")
                .Lose()
                .Pass("09:00:02")
                .Play()
                .Brief("6EH6"),
            "final 1 1.0000");
  EXPECT_EQ(
      Twenty().Trade("6EH6", "09:00:01", "2.0000").Lose().Pass("09:00:02").Play().Brief("6EH6"),
      "incomplete 1 1.0000");
}

TEST(Window, LosesItsFinalityToATradeThatComesAfterItsProof) {
  const PlayResult played =
      Twenty().Pass().Trade("6EH6", "08:59:59.9", "2.0000").Pass("09:00:01").Play();
  EXPECT_EQ(played.Brief("6EH6"), "incomplete 1 1.0000");
  EXPECT_HAS(played.Notes("6EH6"), "out of the order");
}

TEST(Window, IsNotFinalForAnInstrumentThatMayBeOnAnotherChannel) {
  Instrument rand{SecurityId{9}, Symbol("6ZH6"), {}, Number("0.000001"), Number("0.000025")};
  const auto play = [&] {
    return Twenty().Pass().Play({.spot = SimulatedSpot(), .known = {rand}});
  };
  EXPECT_EQ(play().Brief("6ZH6"), "incomplete 2 0.054500");
  rand.channel = ChannelId{314};
  EXPECT_EQ(play().Brief("6ZH6"), "final 2 0.054500");
  rand.channel = ChannelId{320};
  EXPECT_EQ(play().fixings.size(), 1U);
}

TEST(Corrections, TakeEffectBeforeTheEndAndOnlyLeaveANoteAfter) {
  const auto corrected = [](std::string_view time, Action action, std::string_view price) {
    return Twenty()
        .Trade("6EH6", "08:59:10", "1.1000", 20, 7)
        .Trade("6EH6", time, price, 20, 7, action)
        .Pass("09:00:01");
  };
  EXPECT_EQ(corrected("08:59:59.999999999", Action::kDelete, "1.1000").Play().Brief("6EH6"),
            "final 1 1.0000");
  EXPECT_EQ(corrected("08:59:20", Action::kChange, "1.2000").Play().Brief("6EH6"),
            "final 1 1.1000");
  const PlayResult late = corrected("09:00:00", Action::kDelete, "1.1000").Play();
  EXPECT_EQ(late.Brief("6EH6"), "final 1 1.0500");
  EXPECT_HAS(late.Notes("6EH6"), "came after its end");
  const Rulebook never = Amended("assumptions.corrections = false");
  EXPECT_EQ(corrected("08:59:20", Action::kDelete, "1.1000").Play({&never}).Brief("6EH6"),
            "final 1 1.0500");
}

TEST(Corrections, PickOneLevelOfASweepByItsPrice) {
  Script script = Twenty()
                      .Trade("6EH6", "08:59:10", "1.1000", 20, 7)
                      .Trade("6EH6", "08:59:10", "1.2000", 20, 7);
  EXPECT_EQ(script.Trade("6EH6", "08:59:20", "1.1000", 20, 7, Action::kDelete)
                .Pass()
                .Play()
                .Brief("6EH6"),
            "final 1 1.1000");
}

TEST(Corrections, CanTakeTheCountBelowTwenty) {
  Script script;
  script.Open({"6EH6"})
      .Quote("6EH6", "08:58:30", "0.8999", "0.9001")
      .Trades("6EH6", "08:59:05", 19, "1.0000");
  script.Trade("6EH6", "08:59:10", "1.0000", 1, 7)
      .Trade("6EH6", "08:59:20", "1.0000", 1, 7, Action::kDelete);
  EXPECT_EQ(script.Pass().Play().Brief("6EH6"), "final 2 0.9000");
}

TEST(Corrections, OfAnEarlierTradeOrRepeatedChangeNothing) {
  Script script;
  script.Open({"6EH6"})
      .Trade("6EH6", "08:58:50", "1.0000", 1, 6)
      .Trades("6EH6", "08:59:05", 20, "1.0000")
      .Trade("6EH6", "08:59:06", "1.0000", 1, 7);
  for (const std::uint32_t id : {6U, 7U, 7U})
    script.Trade("6EH6", "08:59:20", "1.0000", 1, id, Action::kDelete);
  const PlayResult played = script.Pass().Play();
  EXPECT_EQ(played["6EH6"].trades, 20);
  EXPECT_EQ(played["6EH6"].status, Status::kFinal);
}

TEST(Corrections, ThatMatchNoOneTradeMakeTheFixingIncomplete) {
  constexpr std::uint32_t kNoId = 0xffff'ffff;
  EXPECT_HAS(Twenty()
                 .Trade("6EH6", "08:59:10", "1.1000")
                 .Trade("6EH6", "08:59:20", "1.1000", 1, kNoId, Action::kDelete)
                 .Pass()
                 .Play()
                 .Notes("6EH6"),
             "could not be matched");
  Script sweep =
      Twenty().Trade("6EH6", "08:59:10", "1.1000", 5, 7).Trade("6EH6", "08:59:10", "1.2000", 5, 7);
  EXPECT_EQ(
      sweep.Trade("6EH6", "08:59:20", "1.3000", 5, 7, Action::kChange).Pass().Play()["6EH6"].status,
      Status::kIncomplete);
}

TEST(Corrections, AloneSufferFromAFullLedger) {
  const PlayOptions small{.path = {.ledger_capacity = 4}};
  Script script = Twenty().Trade("6EH6", "08:59:10", "1.0000", 1, 7);
  EXPECT_EQ(Script(script).Pass().Play(small).Brief("6EH6"), "final 1 1.0000");
  EXPECT_EQ(script.Trade("6EH6", "08:59:20", "1.0000", 1, 7, Action::kDelete)
                .Pass()
                .Play(small)
                .Brief("6EH6"),
            "incomplete 1 1.0000");
}

TEST(Schedule, AddsTheNextContractWhenAnOptionExpiresOnIt) {
  const auto reported = [](std::string_view date) {
    return Symbols(Script(date).Open({"6EH6", "6EJ6", "6EM6", "6EU6"}).Pass().Play());
  };
  EXPECT_EQ(reported("2026-03-06"), "6EH6 03-06T15:00; ");
  EXPECT_EQ(reported("2026-03-13"), "6EH6 03-13T14:00; 6EM6 03-13T14:00; ");
  EXPECT_EQ(reported("2026-03-17"), "6EM6 03-17T14:00; ");
  EXPECT_EQ(reported("2026-03-07"), "");
}

TEST(Schedule, HasBothPesoWindowsAndTheRublesInMoscow) {
  Script script("2026-04-10");
  script.Open({"6MM6", "6RM6"}, "04:28:00")
      .Pass("04:30:00")
      .Pass("08:58:00")
      .Pass()
      .Pass("11:28:00")
      .Pass("11:30:00");
  EXPECT_EQ(Symbols(script.Play()), "6RM6 04-10T09:30; 6MM6 04-10T14:00; 6MM6 04-10T16:30; ");
}

TEST(Schedule, GivesAnyNamedInstrumentTheEurosTiersAndItsOwnTick) {
  Script script;
  script.Reset("16:58:00")
      .Define("ESH6", "0.25")
      .Trades("ESH6", "17:00:05", 20, "5000.13")
      .Pass("17:00:30");
  const PlayResult played =
      script.Play({.path = {.selection = {.symbols = {Symbol("ESH6")},
                                          .window = TryParseClockSpan("17:00-17:00:30")}}});
  EXPECT_EQ(played.Brief("ESH6"), "final 1 5000.25");
  EXPECT_HAS(played.Notes("ESH6"), "takes the tiers of EUR/USD");
}

TEST(Schedule, ReusesItsSlotsThroughAYear) {
  Script script("2025-04-01");
  script.Reset();
  for (const char* symbol : {"6EM5", "6EU5", "6EZ5", "6EH6"}) script.Define(symbol);
  std::size_t days = 0;
  for (Date date = Day("2025-04-01"); date < Day("2026-03-01"); date += std::chrono::days{1}) {
    if (IsWeekend(date)) continue;
    const Symbol nearby = ContractSymbol(*BuiltIn().FindFuture("6E"),
                                         NearbyMonth(BuiltIn(), *BuiltIn().FindFuture("6E"), date));
    script.On(FormatDate(date))
        .Pass("08:58:30")
        .Trades(nearby.View(), "08:59:05", 20, "1.0000")
        .Pass();
    ++days;
  }
  const auto fixings = script.Play().fixings;
  const auto is_right = [](const Fixing& fixing) {
    return fixing.status == Status::kFinal && fixing.trades == 20;
  };
  EXPECT_EQ(static_cast<std::size_t>(std::count_if(fixings.begin(), fixings.end(), is_right)),
            days);
}

TEST(Corrections, WithoutAnIdMayMeanATradeThatHasOne) {
  const auto cancelled = [](std::string_view price) {
    return Twenty()
        .Trade("6EH6", "08:59:20", price, 1, 0xffff'ffff, Action::kDelete)
        .Pass()
        .Play()["6EH6"]
        .status;
  };
  EXPECT_EQ(cancelled("1.0000"), Status::kIncomplete);
  EXPECT_EQ(cancelled("1.5000"), Status::kFinal);
}

}  // namespace
}  // namespace fxfix::test
