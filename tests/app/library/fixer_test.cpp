#include "fxfix/fixer.hpp"

#include "sim/exchange/desk_files.hpp"
#include "sim/exchange/lines.hpp"
#include "tests/support/allocations.hpp"
#include "tests/support/script.hpp"

namespace fxfix::test {
namespace {

std::string InBrief(const Fixer::Results& results) {
  std::string text;
  for (const Fixer::Fixing& fixing : results.fixings)
    text += fmt::format("{} {} {}; ", fixing.symbol, Fixer::NameOf(fixing.status),
                        fixing.price ? fixing.price->ToString() : "none");
  for (const Fixer::Decision& decision : results.decisions)
    text +=
        fmt::format("{} {} {}; ", decision.line, Fixer::NameOf(decision.outcome), decision.futures);
  for (const Fixer::Hedge& hedge : results.hedges)
    text += fmt::format("{} {} {}; ", hedge.account, hedge.underlying, hedge.futures);
  return text;
}

// Each new state of the results, on a line.
std::string Follow(Fixer& fixer, const std::vector<sim::Arrival>& arrivals) {
  std::string lines;
  std::string last;
  for (const auto& [time, to, payload, checksum] : arrivals) {
    if (!fixer.OnDatagram(to.address, to.port, payload)) continue;
    const std::string state = InBrief(fixer.Collect());
    if (std::exchange(last, state) != state) lines += state + "\n";
  }
  return lines;
}

TEST(Library, GivesTheReferenceAnswersFromFramesWithoutAllocating) {
  const sim::Session session = sim::Simulate(
      BuiltIn(),
      {.lead = std::chrono::seconds{5}, .tail = std::chrono::seconds{2}, .pace_per_cent = 30});
  const Scratch scratch;
  Fixer fixer({.spot = scratch.Write("spot.csv", sim::SpotCsv())});
  Fixer::Results results = fixer.Collect();
  EXPECT_TRUE(results.fixings.empty());
  std::uint64_t allocations = 0;
  for (const sim::Arrival& arrival : sim::Deliver(session, 1)) {
    const auto frame = MakeFrame(arrival.destination, arrival.payload);
    const std::uint64_t before = AllocationsSoFar();
    const bool has_changed = fixer.OnFrame(frame);
    allocations += AllocationsSoFar() - before;
    if (has_changed) results = fixer.Collect();
  }
  EXPECT_EQ(allocations, 0U);
  std::string expected;
  for (const sim::Answer& answer : session.answers)
    expected += fmt::format("{} final {}; ", answer.symbol.View(), answer.price.ToString());
  EXPECT_EQ(InBrief(results), expected);
}

TEST(Library, RehearsesWithoutTouchingTheResultsThatTheCallerHolds) {
  const Scratch scratch;
  Fixer fixer({.positions = scratch.Write("book.csv",
                                          "account,product,expiry,type,strike,quantity\n"
                                          "desk,EUU,2026-03-06,call,1.0850,10\n")});
  Script script;
  script.Open({"6EH6"}).Trades("6EH6", "08:59:01", 20, "1.0860").Pass("08:59:02");
  Follow(fixer, std::exchange(script.arrivals, {}));
  const Fixer::Results held = fixer.Collect();
  fixer.Rehearse(script.At("08:59:59.999"));
  const std::string open = "6EH6 indicative 1.0860; 2 undecided 10; desk 6EH6 0; ";
  EXPECT_EQ(InBrief(held), open);
  EXPECT_EQ(InBrief(fixer.Collect()), open);

  fixer.Rehearse(script.At("08:59:59.999"));
  for (const auto& [time, to, payload, checksum] : script.Pass().Pass("09:00:00.1").arrivals)
    static_cast<void>(fixer.OnDatagram(to.address, to.port, payload));
  const std::uint64_t before = AllocationsSoFar();
  const Fixer::Results closed = fixer.Collect();
  EXPECT_LE(AllocationsSoFar() - before, 10U) << "nothing is priced or decided again";
  EXPECT_EQ(InBrief(closed), "6EH6 final 1.0860; 2 exercised 10; desk 6EH6 10; ");
}

TEST(Library, ComputesOtherProceduresWithoutAllocating) {
  Fixer fixer({.procedures = {"equity-fixing", "settlement"}});
  Script script;
  script.Open({"GCJ6", "ESH6"}, "12:00:00")
      .Trade("GCJ6", "12:10:00", "5100.0")
      .Quote("GCJ6", "12:29:00", "5100.1", "5100.2")
      .Pass("12:30:00")
      .Pass("12:30:01")
      .Quote("ESH6", "14:59:00", "6800.00", "6800.25")
      .Pass("14:59:01")
      .Pass("15:00:00")
      .Pass("15:00:01");
  bool has_changed = false;
  const std::uint64_t before = AllocationsSoFar();
  for (const auto& [time, to, payload, checksum] : script.arrivals)
    has_changed |= fixer.OnDatagram(to.address, to.port, payload);
  EXPECT_EQ(AllocationsSoFar(), before);
  EXPECT_TRUE(has_changed);
  const Fixer::Results results = fixer.Collect();
  ASSERT_EQ(InBrief(results), "GCJ6 final 5100.1; ESH6 final 6800.13; ");
  EXPECT_EQ(results.fixings.back().procedure, "equity-fixing");
  EXPECT_ERROR(Fixer({.procedures = {"closing"}}), "there is no procedure \"closing\"");
}

TEST(Library, FollowsAWindowAndGoesOnToTheNextDay) {
  const Scratch scratch;
  Fixer fixer(
      {.positions = scratch.Write(
           "book.csv",
           "account,product,expiry,type,strike,quantity\na,EUU,2026-03-06,call,1.0850,-10\n")});
  Script script;
  script.Open({"6EH6"})
      .Pass("08:58:59")
      .Pass("08:58:59.5")
      .Trades("6EH6", "08:59:00", 20, "1.0851")
      .Pass("08:59:59.5")
      .Pass();
  EXPECT_EQ(Follow(fixer, std::exchange(script.arrivals, {})),
            "6EH6 indicative 1.0851; 2 undecided -10; a 6EH6 0; \n6EH6 final 1.0851; 2 assigned "
            "-10; a 6EH6 -10; \n");
  script.On("2026-03-09").Pass("08:58:59").Trades("6EH6", "08:59:05", 20, "1.0860");
  static_cast<void>(Follow(fixer, script.arrivals));
  fixer.Finish();
  const Fixer::Results results = fixer.Collect();
  EXPECT_EQ(InBrief(results), "6EH6 incomplete 1.0860; ");
  EXPECT_HAS(results.fixings.front().notes.front(), "does not prove the window's end");
  EXPECT_EQ(Join(fixer.NoteCodes(results.fixings.front()), " "), "end_unproven");
}

TEST(Library, KeepsTheSpotRateOfAWindowThatHasEnded) {
  const Scratch scratch;
  const auto spot = [&](const char* rate) {
    return scratch.Write("spot.csv", fmt::format("pair,spot,forward_points\nEUR/USD,{},0\n", rate));
  };
  Fixer fixer({});
  EXPECT_HAS(Follow(fixer, Script().Open({"6EH6"}).Pass("08:59:59.5").Pass().arrivals),
             "6EH6 unavailable none");
  const Timestamp now = Script().At("09:00:05");
  EXPECT_THROW(fixer.LoadSpot(spot("one"), now), std::runtime_error);
  fixer.LoadSpot(spot("1.08"), now);
  fixer.LoadSpot(spot("1.09"), now);
  EXPECT_EQ(InBrief(fixer.Collect()), "6EH6 final 1.0800; ");

  Fixer next_day({});
  Script days;
  days.Open({"6EH6"})
      .Pass("08:59:59.5")
      .Pass()
      .On("2026-03-07")
      .Pass("07:00:00")
      .Pass("07:00:00.1");
  static_cast<void>(Follow(next_day, days.arrivals));
  next_day.LoadSpot(spot("1.08"), days.At("07:00:01"));
  EXPECT_EQ(InBrief(next_day.Collect()), "6EH6 incomplete 1.0800; ")
      << "the rate is of another day";

  Fixer quiet({.spot = spot("1.08")});
  Script script;
  script.Open({"6EH6"}).Pass("08:59:30").Pass("08:59:30.5");
  static_cast<void>(Follow(quiet, std::exchange(script.arrivals, {})));
  quiet.LoadSpot(spot("1.09"), now);
  script.Pass("08:59:31").Heartbeat("09:00:06").Heartbeat("09:00:36");
  EXPECT_HAS(Follow(quiet, script.arrivals), "6EH6 final 1.0800");
}

TEST(Library, ReportsASilentFeedByTheCallersClock) {
  Fixer fixer({});
  Script script;
  script.Open({"6EH6"}).Trades("6EH6", "08:59:30", 20, "1.0851").Pass("08:59:30.5");
  static_cast<void>(Follow(fixer, std::exchange(script.arrivals, {})));
  const auto at = [&](std::string_view time) {
    return fixer.OnClock(script.At(time)) ? InBrief(fixer.Collect()) : "no news";
  };
  EXPECT_EQ(at("08:59:59"), "no news");
  EXPECT_EQ(at("09:00:00"), "6EH6 provisional 1.0851; ");
  EXPECT_EQ(at("09:01:00"), "6EH6 incomplete 1.0851; ");
  EXPECT_HAS(Follow(fixer, script.Pass("09:01:01").Pass("09:01:01.5").arrivals),
             "6EH6 final 1.0851");
}

TEST(Library, MarksWhatHasChangedAndGivesTheDoubts) {
  Fixer fixer({});
  Script script;
  script.Open({"6EH6"}).Trades("6EH6", "08:59:30", 20, "1.08505").Pass("08:59:59.5").Pass();
  for (const auto& [time, to, payload, checksum] : script.arrivals)
    static_cast<void>(fixer.OnDatagram(to.address, to.port, payload));
  EXPECT_TRUE(fixer.Collect().fixings.front().has_changed);
  const Fixer::Fixing again = fixer.Collect().fixings.front();
  EXPECT_FALSE(again.has_changed);
  ASSERT_EQ(again.doubts.size(), 1U);
  EXPECT_EQ(again.doubts.front().reading, "rounding=tick");
  EXPECT_EQ(again.doubts.front().price->ToString(), "1.08505");

  fixer.Finish();
  EXPECT_EQ(InBrief(fixer.Collect()), "6EH6 final 1.0851; ");
  EXPECT_THROW(static_cast<void>(Follow(fixer, script.arrivals)), std::runtime_error);
}

TEST(Library, FollowsADefinitionThatMovesAKnownExpiry) {
  const Scratch scratch;
  Fixer fixer(
      {.positions = scratch.Write(
           "book.csv",
           "account,product,expiry,type,strike,quantity\na,EUU,2026-03-06,call,1.0900,1\n")});
  Script script;
  const auto define = [&](std::string_view time, const std::string& underlying) {
    script.Send(script.At(time), script.Encode().Define({.kind = sim::Definition::Kind::kOption,
                                                         .id = SecurityId{77},
                                                         .symbol = "EUUH6 C1090",
                                                         .asset = "EUU",
                                                         .display_factor = {100'000},
                                                         .last_trade = script.At("09:00:00"),
                                                         .underlying = underlying},
                                                        std::nullopt));
  };
  script.Open({"6EH6", "6EM6"});
  define("08:58:10", "6EM6");
  script.Trades("6EH6", "08:59:05", 20, "1.0850").Trades("6EM6", "08:59:06", 20, "1.0950");
  define("08:59:10", "6EH6");
  script.Pass("08:59:59.5").Pass();
  EXPECT_HAS(Follow(fixer, script.arrivals), "2 abandoned 0; a 6EH6 0; \n");
}

TEST(Library, RefusesABadBookAtOnceAndTakesANewOneAtAnyTime) {
  const Scratch scratch;
  const auto book = [&](const char* row) {
    return scratch.Write("book.csv",
                         fmt::format("account,product,expiry,type,strike,quantity\n{}\n", row));
  };
  EXPECT_THROW(Fixer({.positions = book("a,EUU,2026-03-06,call,108.50,1")}), std::runtime_error);
  EXPECT_THROW(Fixer({.positions = book("a,EUU,06/03/2026,call,1.0850,1")}), std::runtime_error);
  EXPECT_THROW(Fixer({.date_order = "ymd"}), std::runtime_error);
  EXPECT_THROW(Fixer({.gap_hold = std::chrono::milliseconds::max()}), std::runtime_error);

  Fixer fixer({.positions = book("a,EUU,06/03/2026,call,1.0850,1"), .date_order = "dmy"});
  Script script;
  script.Open({"6EH6"}).Trades("6EH6", "08:59:30", 20, "1.0851").Pass("08:59:59.5").Pass();
  EXPECT_HAS(Follow(fixer, script.arrivals), "2 exercised 1; ");
  fixer.LoadPositions(book("b,EUU,2026-03-06,put,1.0900,7"));
  EXPECT_THROW(fixer.LoadPositions(scratch.Path("absent")), std::runtime_error);
  EXPECT_EQ(InBrief(fixer.Collect()), "6EH6 final 1.0851; 2 exercised -7; b 6EH6 -7; ");
}

}  // namespace
}  // namespace fxfix::test
