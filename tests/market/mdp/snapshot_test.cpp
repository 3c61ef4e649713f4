#include "tests/support/script.hpp"

namespace fxfix::test {
namespace {

// Joined in mid-stream, so the book is unknown.
Script Joined() {
  Script script;
  script.next_number = 700;
  script.Pass("08:58:00").Define("6SH6").Define("6EH6");
  for (int i = 0; i < 40; ++i) static_cast<void>(script.Tag("6SH6"));
  return script.Pass("08:58:01");
}

std::string FrancFixing(Script& script) {
  const PlayResult played = script.Pass().Play();
  return played.Brief("6SH6") + " " + played.Notes("6SH6");
}

Script& Deepen(Script& script, std::string_view time, sim::Action action, int level,
               std::string_view bid) {
  const sim::BookEntry entry{script.Tag("6SH6"), sim::EntryType::kBid, action, level,
                             Script::Wire(bid)};
  return script.Send(script.At(time), script.Encode().Book({script.At(time)}, {&entry, 1}));
}

TEST(Snapshot, GivesALateJoinerItsBook) {
  Script without = Joined();
  EXPECT_HAS(FrancFixing(without), "unavailable");
  Script with = Joined();
  EXPECT_EQ(FrancFixing(with.Add(with.Snapshot("6SH6", "1.1300", "1.1320"))), "final 2 1.1310 ");
}

TEST(Snapshot, NeverRestoresEarlierQuotes) {
  Script script = Joined().Pass("08:59:10");
  EXPECT_EQ(FrancFixing(script.Add(script.Snapshot("6SH6", "1.1300", "1.1320"))),
            "incomplete 2 1.1310 the best bid and ask were not known all through the window");
}

TEST(Snapshot, IsBroughtUpToDateWithUpdatesThatOvertookIt) {
  Script script = Joined();
  const sim::Arrival snapshot = script.Snapshot("6SH6", "1.1300", "1.1320");
  Deepen(script, "08:58:02", sim::Action::kNew, 2, "1.1280");
  Deepen(script, "08:58:03", sim::Action::kDelete, 1, "1.1300");
  EXPECT_EQ(FrancFixing(script.Add(snapshot)), "final 2 1.1300 ");
}

TEST(Snapshot, IsIgnoredIfTooManyUpdatesOvertookIt) {
  Script script = Joined();
  const sim::Arrival snapshot = script.Snapshot("6SH6", "1.1300", "1.1320");
  for (int i = 0; i < 300; ++i) Deepen(script, "08:58:02", sim::Action::kChange, 2, "1.1280");
  EXPECT_HAS(FrancFixing(script.Add(snapshot)), "unavailable");
}

TEST(Snapshot, WaitsForTheLiveFeedIfItIsAhead) {
  Script script = Joined();
  Deepen(script, "08:58:02", sim::Action::kNew, 1, "1.1300");
  const sim::Arrival snapshot = script.Snapshot("6SH6", "1.1300", "1.1320");
  script.arrivals.insert(script.arrivals.end() - 1, snapshot);
  // Had the new level been applied twice, one copy would be left.
  Deepen(script, "08:58:03", sim::Action::kDelete, 1, "1.1300");
  const PlayResult played = script.Pass().Play({.spot = SimulatedSpot()});
  EXPECT_EQ(played.Brief("6SH6"), "final 3 1.1340");
}

TEST(Snapshot, FromBeforeAHoleIsIgnored) {
  Script script = Joined();
  const sim::Arrival snapshot = script.Snapshot("6SH6", "1.1300", "1.1320");
  script.Quote("6SH6", "08:58:02", "1.1400", "1.1420")
      .Lose()
      .Pass("08:58:02.1")
      .Pass("08:58:02.2")
      .Pass("08:58:02.3");
  EXPECT_HAS(FrancFixing(script.Add(snapshot)), "unavailable");
}

TEST(Snapshot, RebuildsABookAfterAHoleBeforeTheWindow) {
  Script script = Script().Open({"6SH6"}).Quote("6SH6", "08:58:01", "1.1300", "1.1320");
  script.Quote("6SH6", "08:58:02", "1.1400", "1.1420").Lose();
  EXPECT_EQ(FrancFixing(script.Add(script.Snapshot("6SH6", "1.1400", "1.1420")).Pass("08:58:03")),
            "final 2 1.1410 ");
}

TEST(Snapshot, ClearsAQuietInstrumentOfAHoleButNotOneThatTraded) {
  const auto verdict = [](std::string_view trader, bool has_snapshot) {
    Script script = Script().Open({"6SH6", "6EH6"}).Quote("6SH6", "08:58:01", "1.1300", "1.1320");
    script.Trade(trader, "08:59:30", "1.1300").Lose().Pass().Pass("09:00:01").Pass("09:00:02");
    if (has_snapshot) script.Add(script.Snapshot("6SH6", "1.1300", "1.1320"));
    return script.Play().Brief("6SH6");
  };
  EXPECT_EQ(verdict("6EH6", false), "incomplete 2 1.1310");
  EXPECT_EQ(verdict("6EH6", true), "final 2 1.1310");
  EXPECT_EQ(verdict("6SH6", true), "incomplete 2 1.1310");
}

TEST(Snapshot, ThatContradictsTheBookKeepsTheMidpointFromBeingFinal) {
  Script script =
      Script().Open({"6SH6"}).Quote("6SH6", "08:58:01", "1.1300", "1.1320").Pass("08:59:30");
  EXPECT_HAS(FrancFixing(script.Add(script.Snapshot("6SH6", "1.1310", "1.1320"))),
             "not known all through");
}

TEST(Snapshot, MovesNeitherTimeNorNumbers) {
  Script script =
      Script().Open({"6SH6"}).Quote("6SH6", "08:58:01", "1.1300", "1.1320").Pass("08:59:30");
  sim::Arrival outlier = script.Snapshot("6SH6", "1.1300", "1.1320");
  outlier.payload = sim::MakePacket(9'999, script.At("10:00:00"),
                                    {outlier.payload.begin() + 12, outlier.payload.end()});
  const PlayResult played = script.Add(outlier).Play();
  EXPECT_HAS(played.Notes("6SH6"), "the input stops at 08:59:30");
  EXPECT_EQ(played.counters.lost, 0U);
}

TEST(Snapshot, GivesThePublishedFixingOfTheDayAlone) {
  const auto published = [](std::string_view date) {
    Script script =
        Script().Open({"6SH6"}).Quote("6SH6", "08:58:01", "1.1300", "1.1320").Pass("09:00:30");
    const sim::StatisticEntry fixing{
        {}, sim::EntryType::kFixing, Script::Wire("1.1310"), Day(date)};
    return Text(
        script.Add(script.Snapshot("6SH6", "1.1300", "1.1320", {fixing})).Play()["6SH6"].published);
  };
  EXPECT_EQ(published("2026-03-06"), "1.1310");
  EXPECT_EQ(published("2026-03-05"), "none");
}

TEST(Snapshot, ThatIsDamagedChangesNothing) {
  Script script = Joined();
  sim::Arrival snapshot = script.Snapshot("6SH6", "1.1300", "1.1320");
  snapshot.payload.at(12 + 10 + 59 + 2) = std::byte{9};
  const PlayResult played = script.Add(snapshot).Pass().Play();
  EXPECT_EQ(played.counters.malformed, 1U);
  EXPECT_EQ(played["6SH6"].status, Status::kUnavailable);
}

}  // namespace
}  // namespace fxfix::test
