#include "host/control/amendments.hpp"

#include "tests/support/checks.hpp"
#include "tests/support/scratch.hpp"

namespace fxfix::test {
namespace {

TEST(Amendments, LetNoRecoveredWindowPassOnceAnyEnginesHaveDiffered) {
  const FixingRule* rule = nullptr;
  BuiltIn().ForEachRule("6E", MakeDate(2026, 3, 6), [&](const FixingRule& any) { rule = &any; });
  for (const auto& [in_another_window, in_the_second_pass] :
       {std::pair(false, false), std::pair(true, false), std::pair(false, true)}) {
    Evidence recovered{.plan = {.symbol = Symbol("6EH6"), .rule = rule},
                       .instrument = Instrument{}};
    Evidence live = recovered;
    Evidence other = recovered;
    live.flaws.lost_packets = 1;
    other.plan.symbol = Symbol("6BH6");
    other.flaws.engines_differ = in_another_window;
    recovered.flaws.engines_differ = in_the_second_pass;

    Amendments amendments;
    TickHistory ticks;
    std::ignore = amendments.Amend(other, ticks);
    const Flaws flaws = amendments.Amend(amendments.Add({recovered}, live), ticks).flaws;
    EXPECT_EQ(flaws.lost_packets, 0U);
    EXPECT_EQ(flaws.engines_differ, in_another_window || in_the_second_pass);
  }
}

}  // namespace
}  // namespace fxfix::test
