#include "host/output/page/day_view.hpp"
#include "tests/support/json.hpp"
#include "tests/support/rig.hpp"

namespace fxfix::test {
namespace {

// What the page is given half a minute into the window.
std::string ViewAtHalfTime(Script script, const std::string& rows) {
  const Scratch scratch;
  Settings settings = SimulatedSettings();
  settings.fixing.positions =
      scratch.Write("book.csv", "account,product,expiry,type,strike,quantity\n" + rows);
  Rig rig(settings, script.arrivals.front().time);
  rig.tick = std::chrono::milliseconds{250};
  std::shared_ptr<const DayResults> day;
  FunctionSink sink([&](const ResultUpdate& update) { day = DayOf(update); });
  rig.AddSink(sink);
  rig.Play(script.Pass("08:59:30").arrivals, script.At("08:59:31"));
  return ToPageJson(ViewOf(*day));
}

Script Opened() { return Script().Open({"6EH6"}).Pass("08:58:59"); }

TEST(Flips, AreTheFewestLotsAtTheCurrentPrice) {
  // 20 lots at 1.0845 and x at 1.0852 reach 1.08495, which rounds to the strike, from x = 36.
  const Script script = Opened()
                            .Trades("6EH6", "08:59:05", 20, "1.0845")
                            .Quote("6EH6", "08:59:20", "1.0852", "1.0853");
  const std::string view =
      ViewAtHalfTime(script,
                     "far,EUU,2026-03-06,call,1.0900,1\nnear,EUU,2026-03-06,put,1.0840,1\ncall,EUU,"
                     "2026-03-06,call,1.0850,1\nput,EUU,2026-03-06,put,1.0850,-1\n");
  EXPECT_EQ(JsonRows(view, "/positions", {"account", "could_flip", "flip_lots"}),
            "call true 36\nput true 36\nnear true null\nfar false null\n");
  EXPECT_EQ(JsonRows(view, "/pairs", {"status", "counted", "needed", "current"}),
            "indicative 20 20 1.08520\n");
  EXPECT_EQ(Script(script).Trade("6EH6", "08:59:40", "1.0852", 35).Pass().Play().Brief("6EH6"),
            "final 1 1.0849");
  EXPECT_EQ(Script(script).Trade("6EH6", "08:59:40", "1.0852", 36).Pass().Play().Brief("6EH6"),
            "final 1 1.0850");
}

TEST(Flips, MustFirstReachTheThreshold) {
  const Script script = Opened()
                            .Quote("6EH6", "08:58:59", "1.0840", "1.0841")
                            .Quote("6EH6", "08:59:29", "1.0852", "1.0853")
                            .Trades("6EH6", "08:59:29", 5, "1.0853");
  EXPECT_EQ(JsonRows(ViewAtHalfTime(script, "a,EUU,2026-03-06,call,1.0850,1\n"), "/positions",
                     {"flip_lots"}),
            "15\n");
}

TEST(Charts, FollowTheFixingFromOneTierToTheNext) {
  const Script script = Opened()
                            .Quote("6EH6", "08:58:59", "1.0840", "1.0841")
                            .Trades("6EH6", "08:59:01.2", 20, "1.0845");
  const std::string view = ViewAtHalfTime(script, "a,EUU,2026-03-06,call,1.0850,1\n");
  EXPECT_HAS(JsonAt(view, "/pairs/0/running"),
             R"(["500 1.0840500 2","1000 1.0840500 2","1500 1.0845000 1",)");
  EXPECT_EQ(JsonAt(view, "/pairs/0/dots"), R"(["1500 1.08450 20"])");
  EXPECT_EQ(JsonAt(view, "/pairs/0/quotes"), R"(["0 1.08400 1.08410","30000 1.08400 1.08410"])");
  EXPECT_EQ(JsonRows(view, "/pairs/0/strikes", {"strike", "held"}),
            "1.0800 false\n1.0850 true\n1.0900 false\n");
}

}  // namespace
}  // namespace fxfix::test
